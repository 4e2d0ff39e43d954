import { once } from 'node:events';
import { createServer, IncomingMessage, ServerResponse, type Server } from 'node:http';
import { Server as NetServer, type AddressInfo, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import express, { type Request, type Response } from 'express';
import type { Dispatcher } from '../../dispatch/dispatcher.js';
import { refuseConnection } from './refuse-connection.js';

/** Is offered a request to change protocol, and returns whether it took the socket. */
type Offer = (request: IncomingMessage, socket: Duplex, head: Buffer) => boolean;

/** The silence after which a closing server takes it that no request is on its way over an idle connection. */
const graceMs = 50;
/** Longer than the minute for which load balancers reuse a connection, so that they are the ones to close it. */
const keepAliveMs = 65_000;

/** The api's own server: an Express app, and its connections. */
export class HttpServer {
  private readonly server: Server;
  /** Each open connection, with the response to its latest request. */
  private readonly connections = new Map<Socket, ServerResponse | undefined>();
  private closing = false;

  constructor(
    private readonly dispatcher: Dispatcher,
    handle: (request: Request, response: Response) => void,
    offer: Offer | undefined,
  ) {
    const app = express().disable('x-powered-by');
    app.use((request, response) => handle(request, response));
    const classes = expressClasses(app, (response) => this.closing && this.isLatest(response));
    const { receiveMs } = dispatcher.limits;
    const tick = Math.min(1000, Math.ceil(receiveMs / 4));
    // A body's own timer should be the first to fire, as its refusal knows the version and the request's id.
    const timeouts = { headersTimeout: receiveMs, requestTimeout: receiveMs + tick, connectionsCheckingInterval: tick };
    this.server = createServer({ ...classes, ...timeouts, keepAliveTimeout: keepAliveMs }, (request, response) => {
      this.connections.set(request.socket, response);
      // Express calls this only for a URL that it cannot parse; `app` has made the two its own by then.
      app(request as Request, response as Response, () => handle(request as Request, response as Response));
    });
    this.server.on('connection', (socket: Socket) => {
      this.connections.set(socket, undefined);
      socket.once('close', () => this.connections.delete(socket));
    });
    this.server.on('clientError', (error, socket: Socket) => {
      refuseConnection(dispatcher, error, socket, this.connections.get(socket));
    });
    if (offer !== undefined) {
      this.server.on('upgrade', (request, socket: Socket, head) => this.upgrade(offer, request, socket, head));
    }
  }

  async listen(port: number, host: string): Promise<{ url: string; port: number }> {
    await once(this.server.listen(port, host), 'listening');
    this.server.on('error', (err) => this.dispatcher.logger.error({ err }, 'A connection could not be accepted.'));
    // A server that listens on a port has such an address.
    const bound = (this.server.address() as AddressInfo).port;
    const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
    return { url: `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${bound}`, port: bound };
  }

  /** Node's own `close` would cut off answers still being sent, and requests that have arrived but not been read. */
  async close(): Promise<void> {
    this.closing = true;
    NetServer.prototype.close.call(this.server);
    const patience = Date.now() + this.dispatcher.limits.receiveMs;
    for (let sockets = this.openSockets(); sockets.length > 0; sockets = this.openSockets()) {
      const before = traffic(sockets);
      await sleep(graceMs);
      // Timers fire before sockets are read, so on a busy machine a request may be waiting unseen.
      await setImmediate();
      const isBusy = traffic(sockets) !== before || sockets.some((socket) => socket.writableLength > 0);
      if (isBusy && Date.now() < patience) continue;
      this.server.closeIdleConnections();
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }
    this.server.close();
  }

  private openSockets(): Socket[] {
    return [...this.connections.keys()].filter((socket) => !socket.destroyed);
  }

  /** Behind an earlier response, pipelined requests are still waiting for theirs. */
  private isLatest(response: ServerResponse): boolean {
    return this.connections.get(response.req.socket) === response;
  }

  private upgrade(offer: Offer, request: IncomingMessage, socket: Socket, head: Buffer): void {
    this.connections.delete(socket);
    if (offer(request, socket, head)) return;
    // Java and curl offer HTTP/2 on ordinary requests. Node has let go of the socket, so hand it back without the offer.
    const lines = [`${request.method} ${request.url} HTTP/${request.httpVersion}`];
    for (const [name, values = []] of Object.entries(request.headersDistinct)) {
      if (name !== 'upgrade') lines.push(...values.map((value) => `${name}: ${value}`));
    }
    socket.unshift(Buffer.concat([Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1'), head]));
    this.server.emit('connection', socket);
  }
}

function traffic(sockets: readonly Socket[]): number {
  return sockets.reduce((bytes, socket) => bytes + socket.bytesRead + socket.bytesWritten, 0);
}

/**
 * Express swaps the prototype of each request and response, which slows every later access to them. Objects of these
 * classes have Express's prototypes from the start, so the swap changes nothing.
 */
function expressClasses(
  app: express.Express,
  endsConnection: (response: ServerResponse) => boolean,
): { IncomingMessage: typeof IncomingMessage; ServerResponse: typeof ServerResponse } {
  class ExpressRequest extends IncomingMessage {}
  class ExpressResponse<R extends IncomingMessage> extends ServerResponse<R> {
    override writeHead(status: number, ...rest: unknown[]): this {
      if (endsConnection(this)) this.shouldKeepAlive = false;
      // Passed on as they came, whichever overload they fit.
      return super.writeHead(status, ...(rest as []));
    }
  }
  // `setPrototypeOf` gives back its first argument, now with Express's members.
  app.request = Object.setPrototypeOf(ExpressRequest.prototype, app.request) as Request;
  app.response = Object.setPrototypeOf(ExpressResponse.prototype, app.response) as Response;
  return { IncomingMessage: ExpressRequest, ServerResponse: ExpressResponse };
}
