import { ServerResponse, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import express from 'express';
import type { Dispatcher } from '../../dispatch/dispatcher.js';
import type { Handshake, PluginHost } from '../../dispatch/plugin.js';
import { greetingOf } from './greeting-of.js';
import type { HttpSettings } from './http-options.js';
import { Locator } from './locator.js';
import { Responder } from './responder.js';
import { parseQuery, splitUrl } from './split-url.js';
import { VersionReader } from './version-reader.js';

export type UpgradeListener = Parameters<PluginHost['upgrade']>[0];

/** Offers requests to change protocol to the plugins, with what HTTP knows of them. */
export class Upgrader {
  private readonly locator: Locator;
  private readonly versions: VersionReader;
  private readonly responder: Responder;
  private expressRequest: object | undefined;

  constructor(
    private readonly dispatcher: Dispatcher,
    settings: HttpSettings,
    private readonly listeners: readonly UpgradeListener[],
  ) {
    this.locator = new Locator(settings, [], () => false);
    this.versions = new VersionReader(settings.versionFrom);
    this.responder = new Responder(dispatcher, this.versions.vary);
  }

  /** Whether a plugin took the socket. If none did, it is as it was. `prefix` is where the router is mounted. */
  offer(request: IncomingMessage, socket: Duplex, head: Buffer, prefix = ''): boolean {
    // Node has taken its own listener off, and an error without one ends the process.
    const destroy = (): void => void socket.destroy();
    socket.on('error', destroy);
    try {
      const handshake = this.handshakeFor(request, prefix.replace(/\/$/, ''));
      if (this.listeners.some((listener) => listener(request, socket, head, handshake))) return true;
    } catch (err) {
      this.dispatcher.logger.error({ err }, 'An upgrade listener failed.');
      destroy();
      return true;
    }
    socket.off('error', destroy);
    return false;
  }

  private handshakeFor(request: IncomingMessage, prefix: string): Handshake | undefined {
    const { path, search } = splitUrl(request.url ?? '');
    const isBelow = request.method === 'GET' && `${path}/`.startsWith(`${prefix}/`);
    const place = isBelow ? this.locator.locate('GET', path.slice(prefix.length)) : undefined;
    if (place?.kind !== 'endpoint') return undefined;

    const id = this.dispatcher.newId();
    return {
      greeting: () => {
        // An upgrade passes no Express app, but `versionFrom.custom` is promised an Express request.
        if (!('get' in request)) Object.setPrototypeOf(request, (this.expressRequest ??= express().request));
        const versions = this.versions.read(request, parseQuery(search)).concat(place.prefix ?? []);
        return { ...greetingOf(request, undefined, versions), id };
      },
      headersFor: (version) => {
        const headers = Object.entries({ ...this.responder.headersFor(version), 'Request-Id': id });
        return Object.fromEntries(headers.map(([name, value]) => [name, String(value)]));
      },
      refuse: (error) => this.refuse(request, error, id),
    };
  }

  private refuse(request: IncomingMessage, error: unknown, id: string): void {
    const { socket } = request;
    const response = new ServerResponse(request);
    try {
      response.assignSocket(socket);
    } catch {
      // The answer to an earlier, pipelined request is still using the connection.
      socket.destroy();
      return;
    }
    response.shouldKeepAlive = false;
    response.once('finish', () => socket.destroySoon());
    this.responder.refuse(response, error, id);
  }
}
