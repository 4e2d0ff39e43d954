import { setMaxListeners } from 'node:events';
import type { WebSocket } from 'ws';
import type { Caller } from '../../container/request-context.js';
import type { Call, Outcome } from '../../dispatch/call.js';
import type { Greeting } from '../../dispatch/dispatcher.js';
import type { PluginHost } from '../../dispatch/plugin.js';
import { unavailable } from '../../dispatch/unavailable.js';
import { Problem } from '../../shapes/problem.js';
import { answerJsonRpc, refuseJsonRpc } from '../json-rpc/answer-json-rpc.js';
import type { SocketSettings } from './socket-options.js';

const goingAway = 1001;
/** How long a peer gets to read its last answers and return the goodbye. */
const goodbyeMs = 5000;

/** What the handshake settled, for as long as the socket lasts. */
export interface Admission {
  readonly greeting: Greeting;
  readonly caller: Caller | undefined;
  readonly items: ReadonlyMap<unknown, unknown>;
  readonly version: string;
}

/** One open socket: each text frame is a JSON-RPC call or batch, and frames run side by side. */
export class Peer {
  readonly caller: Caller | undefined;
  readonly version: string;
  /** Resolves once the connection has ended, for whatever reason. */
  readonly closed: Promise<void>;
  readonly #greeting: Greeting;
  readonly #gone = new AbortController();
  #frames = 0;
  #calls = 0;
  #isLeaving = false;
  #goodbye: NodeJS.Timeout | undefined;

  constructor(
    private readonly socket: WebSocket,
    { greeting, caller, items, version }: Admission,
    private readonly host: PluginHost,
    private readonly settings: SocketSettings,
  ) {
    this.caller = caller;
    this.version = version;
    const { signal } = this.#gone;
    setMaxListeners(0, signal);
    // Without an id, each call gets its own. The version is named again, so that its sunset is judged per call.
    this.#greeting = {
      ...greeting,
      id: undefined,
      versions: [version],
      items,
      trusted: { caller },
      signal: () => signal,
    };
    // With ws's default binaryType, a message is one buffer.
    socket.on('message', (data, isBinary) => void this.#answer(data as Buffer, isBinary));
    // ws answers a ping by itself, and those answers pile up like any other.
    socket.on('ping', () => this.#isKeepingUp());
    // ws has already closed the socket, with the code that tells the peer what it did wrong.
    socket.on('error', () => undefined);
    this.closed = this.#watch();
  }

  send(text: string): void {
    if (this.socket.readyState === this.socket.OPEN && this.#isKeepingUp()) this.socket.send(text);
  }

  /** Refuses new frames, answers those in hand, and closes. */
  leave(): void {
    this.#isLeaving = true;
    if (this.#frames > 0 || this.#goodbye !== undefined || this.socket.readyState === this.socket.CLOSED) return;
    this.socket.close(goingAway, 'Connect again.');
    this.#goodbye = setTimeout(() => this.socket.terminate(), goodbyeMs);
  }

  async #watch(): Promise<void> {
    const { pingMs, lifetimeMs } = this.settings;
    let hasAnswered = true;
    this.socket.on('pong', () => (hasAnswered = true));
    const ping = (): void => {
      if (hasAnswered) this.socket.ping();
      else this.#drop('did not answer a ping');
      hasAnswered = false;
    };
    // Timers fire before sockets are read, so after a long pause a pong may be waiting unseen.
    const pinger = setInterval(() => setImmediate(ping), pingMs);
    const lifetime = lifetimeMs === undefined ? undefined : setTimeout(() => this.leave(), lifetimeMs);

    await new Promise((resolve) => this.socket.once('close', resolve));
    for (const timer of [pinger, lifetime, this.#goodbye]) clearTimeout(timer);
    this.#gone.abort(new DOMException('The caller went away.', 'AbortError'));
  }

  async #answer(data: Buffer, isBinary: boolean): Promise<void> {
    // A call that can no longer be answered is not begun.
    if (this.socket.readyState !== this.socket.OPEN) return;
    const { dispatcher } = this.host;
    if (isBinary) return this.send(refuseJsonRpc(dispatcher.refuse(notText())).text ?? '');

    const run = this.#isLeaving ? () => this.#refuse(closing()) : (call: Call) => this.#run(call);
    this.#frames++;
    const { text } = await answerJsonRpc(
      { ...dispatcher, run },
      this.#greeting,
      data.toString().replace(/^\uFEFF/, ''),
    );
    this.#frames--;
    if (text !== undefined) this.send(text);
    if (this.#isLeaving) this.leave();
  }

  #run(call: Call): Outcome | Promise<Outcome> {
    if (this.#calls >= this.settings.callsInFlight) return this.#refuse(tooMany(this.settings.callsInFlight));
    const outcome = this.host.dispatcher.run(call);
    if (!(outcome instanceof Promise)) return outcome;
    this.#calls++;
    return outcome.finally(() => this.#calls--);
  }

  #refuse(problem: Problem): Outcome {
    return this.host.dispatcher.refuse(problem, undefined, this.version);
  }

  #isKeepingUp(): boolean {
    if (this.socket.bufferedAmount <= this.settings.unreadBytes) return true;
    this.#drop('does not read what it is sent');
    return false;
  }

  #drop(cause: string): void {
    if (this.socket.readyState === this.socket.OPEN) {
      this.host.logger.warn({ caller: this.caller?.id, version: this.version }, `A socket was dropped: it ${cause}.`);
    }
    this.socket.terminate();
  }
}

export function closing(): Problem {
  const detail = 'The socket is closing, and this was not run. Connect again, and send it there.';
  return unavailable(detail);
}

function tooMany(limit: number): Problem {
  const detail = `This socket has ${limit} calls in flight, and this one was not run. Wait for an answer first.`;
  return new Problem({ status: 429, code: 'rate_limited', detail, extensions: { retryAfter: 1 } });
}

function notText(): Problem {
  return new Problem({
    status: 400,
    code: 'malformed_body',
    detail: 'The frame is binary. Send JSON in a text frame.',
  });
}
