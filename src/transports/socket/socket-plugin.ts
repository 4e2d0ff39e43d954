import { perApi } from '../../dispatch/per-api.js';
import type { Plugin } from '../../dispatch/plugin.js';
import { redisSettings } from '../redis/redis-options.js';
import { Peers } from './peers.js';
import { deliver } from './push.js';
import { Relay } from './relay.js';
import { socketSettings, type SocketOptions } from './socket-options.js';
import { SocketServer } from './socket-server.js';
import { Sockets } from './sockets.js';

/** Serves JSON-RPC over a WebSocket at the api's path, and puts `Sockets` in the container. */
export function socket(options: SocketOptions = {}): Plugin {
  return perApi('socket', (host) => {
    const peers = new Peers();
    const server = new SocketServer(host, socketSettings(options), peers);
    const redis = redisSettings('socket', options);
    const relay = redis && new Relay(redis, host.logger, (push) => deliver(push, peers, host.logger));

    host.container.register(Sockets, { value: new Sockets(host, peers, relay) });
    host.advertise('socket', true);
    host.upgrade((request, connection, head, handshake) => {
      const isOwn = handshake !== undefined && request.headers.upgrade?.toLowerCase() === 'websocket';
      if (isOwn) void server.accept(request, connection, head, handshake);
      return isOwn;
    });
    return {
      async start() {
        await server.open();
        await relay?.open();
      },
      beforeStop: () => server.close(),
      stop: () => relay?.close(),
    };
  });
}
