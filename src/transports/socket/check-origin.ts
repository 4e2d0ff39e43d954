import type { IncomingMessage } from 'node:http';
import { Problem } from '../../shapes/problem.js';
import type { SocketSettings } from './socket-options.js';

/** CORS does not hold for sockets: any page can open one, with its visitor's cookies. Only browsers name an origin. */
export function checkOrigin({ headers: { origin, host } }: IncomingMessage, origins: SocketSettings['origins']): void {
  if (origin === undefined || origins === '*' || isOwn(origin, host)) return;
  // Only `true` admits: the promise of an async function would admit everyone.
  if (typeof origins === 'function' ? origins(origin) === true : origins.includes(origin)) return;
  const detail = "Pages of this origin may not open a socket. Ask the api's owner to add it to the socket's origins.";
  throw new Problem({ status: 403, code: 'origin_not_allowed', detail });
}

function isOwn(origin: string, host: string | undefined): boolean {
  return host !== undefined && URL.canParse(origin) && new URL(origin).host === host.toLowerCase();
}
