import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';

export interface Exit {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
}

/** A process that a test started, with everything that it has printed. */
export class Child {
  readonly process: ChildProcess;
  readonly exited: Promise<Exit>;
  stdout = '';
  stderr = '';

  constructor(command: string, args: readonly string[], options: SpawnOptions = {}) {
    this.process = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    this.process.stdout?.setEncoding('utf8').on('data', (text: string) => (this.stdout += text));
    this.process.stderr?.setEncoding('utf8').on('data', (text: string) => (this.stderr += text));
    this.process.on('error', (error) => (this.stderr += error.message));

    const killOrphan = (): void => void this.process.kill('SIGKILL');
    process.once('exit', killOrphan);
    this.exited = new Promise((resolve) =>
      this.process.once('close', (code, signal) => {
        process.off('exit', killOrphan);
        resolve({ code, signal });
      }),
    );
  }

  get output(): string {
    return this.stdout + this.stderr;
  }

  /** Waits until the output matches. Rejects with the output if the process ends first. */
  printed(pattern: RegExp): Promise<RegExpExecArray> {
    return new Promise((resolve, reject) => {
      const streams = [this.process.stdout, this.process.stderr];
      const look = (): void => {
        const match = pattern.exec(this.output);
        if (match === null) return;
        for (const stream of streams) stream?.off('data', look);
        resolve(match);
      };
      for (const stream of streams) stream?.on('data', look);
      look();
      void this.exited.then(() => reject(new Error(`The process ended without printing ${pattern}:\n${this.output}`)));
    });
  }

  /** Sends the signal and waits for the end. Harmless if the process has ended already. */
  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<Exit> {
    this.process.kill(signal);
    return this.exited;
  }
}
