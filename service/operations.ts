import { callLog, health, metrics, ProjectError, rateLimit, timeout, tracing, type Plugin } from 'keelson';
import { queue } from 'keelson/queue';
import { socket } from 'keelson/socket';
import type { settings } from './settings.js';

const windows: Record<string, number> = { s: 1, m: 60, h: 3600 };

/** What the shop needs to run in production. Redis, metrics and the rate limit each come on with their setting. */
export function operations({ host, redisUrl, metricsPort, rateLimit: limit }: typeof settings): Plugin[] {
  return [
    callLog(),
    tracing(),
    health(),
    timeout(),
    ...(metricsPort === undefined ? [] : [metrics({ port: readPort(metricsPort), host })]),
    ...(limit === undefined ? [] : [rateLimit({ ...readLimit(limit), redisUrl })]),
    queue({ redisUrl }),
    socket({ redisUrl }),
  ];
}

function readPort(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new ProjectError([`METRICS_PORT is "${text}".\n  Give a port from 1 to 65535, such as 9464.`]);
}

function readLimit(text: string): { calls: number; seconds: number | undefined } {
  const [, calls, unit = 'm'] = /^([1-9]\d{0,8})(?:\s*\/\s*([smh]))?$/.exec(text.toLowerCase()) ?? [];
  if (calls !== undefined) return { calls: Number(calls), seconds: windows[unit] };
  throw new ProjectError([
    `RATE_LIMIT is "${text}".\n  Give calls a minute, such as 600, or write 10/s, 600/m or 9000/h.`,
  ]);
}
