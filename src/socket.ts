export type { SocketOptions } from './transports/socket/socket-options.js';
export { socket } from './transports/socket/socket-plugin.js';
export { Sockets } from './transports/socket/sockets.js';
