import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { WebSocketServer } from 'ws';
import { loadPeer } from '../../dispatch/load-peer.js';
import type { Handshake, PluginHost } from '../../dispatch/plugin.js';
import { Problem } from '../../shapes/problem.js';
import { checkOrigin } from './check-origin.js';
import { closing, Peer, type Admission } from './peer.js';
import type { Peers } from './peers.js';
import type { SocketSettings } from './socket-options.js';

/** Turns handshakes into peers, and sees them off when the api closes. */
export class SocketServer {
  readonly #handshakes = new WeakMap<IncomingMessage, { readonly handshake: Handshake; readonly version: string }>();
  #server: WebSocketServer | undefined;

  constructor(
    private readonly host: PluginHost,
    private readonly settings: SocketSettings,
    private readonly peers: Peers,
  ) {}

  async open(): Promise<void> {
    const { WebSocketServer } = await loadPeer('ws', 'The socket', () => import('ws'));
    const maxPayload = this.host.dispatcher.limits.bodyBytes;
    this.#server = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload })
      .on('headers', (lines, request) => {
        const { handshake, version = '' } = this.#handshakes.get(request) ?? {};
        for (const [name, value] of Object.entries(handshake?.headersFor(version) ?? {}))
          lines.push(`${name}: ${value}`);
      })
      .on('wsClientError', (error, _socket, request) =>
        this.#handshakes.get(request)?.handshake.refuse(malformed(error)),
      );
  }

  /** Never rejects. */
  async accept(request: IncomingMessage, socket: Duplex, head: Buffer, handshake: Handshake): Promise<void> {
    const tooSlow = setTimeout(() => socket.destroy(), this.host.dispatcher.limits.receiveMs).unref();
    try {
      checkOrigin(request, this.settings.origins);
      const admission = await this.#admit(handshake);
      if (this.#server === undefined) throw closing();
      this.#handshakes.set(request, { handshake, version: admission.version });
      this.#server.handleUpgrade(request, socket, head, (opened) => {
        this.peers.add(new Peer(opened, admission, this.host, this.settings));
      });
    } catch (error) {
      handshake.refuse(error);
    } finally {
      clearTimeout(tooSlow);
    }
  }

  /** Resolves when every call in flight has been answered and every socket is closed. */
  async close(): Promise<void> {
    this.#server = undefined;
    const peers = this.peers.all;
    for (const peer of peers) peer.leave();
    await Promise.all(peers.map(({ closed }) => closed));
  }

  async #admit(handshake: Handshake): Promise<Admission> {
    const { dispatcher } = this.host;
    const greeting = { ...handshake.greeting(), transport: 'socket' as const };
    const { caller, items } = await dispatcher.identify(greeting);
    return { greeting, caller, items, version: await dispatcher.choose(greeting.versions, caller) };
  }
}

function malformed({ message }: Error): Problem {
  const detail = `This is no valid WebSocket handshake: ${message}. Use a client for RFC 6455.`;
  return new Problem({ status: 400, code: 'malformed_request', detail, headers: { 'Sec-WebSocket-Version': '13' } });
}
