import { createInterface, type Interface } from 'node:readline';

/** Asks yes-or-no questions on the terminal, or reads their answers from a pipe. */
export class Questions {
  #reader: Interface | undefined;
  #lines: AsyncIterator<string> | undefined;

  /** `undefined` if the input ends first. */
  async ask(question: string, guess: boolean): Promise<boolean | undefined> {
    this.#reader ??= createInterface({ input: process.stdin, terminal: false });
    this.#lines ??= this.#reader[Symbol.asyncIterator]();
    for (;;) {
      process.stdout.write(`${question} ${guess ? '[Y/n]' : '[y/N]'} `);
      const line = await this.#lines.next();
      if (line.done || !process.stdin.isTTY) process.stdout.write('\n');
      if (line.done) return undefined;
      const answer = line.value.trim().toLowerCase();
      if (/^(y|yes|n|no|)$/.test(answer)) return answer === '' ? guess : answer.startsWith('y');
    }
  }

  close(): void {
    this.#reader?.close();
  }
}
