import { ProjectError } from '../../shapes/project-error.js';

/** Where the instances of an api meet. */
export interface RedisOptions {
  /** A `redis://` or `rediss://` URL. Defaults to `REDIS_URL`; `false` for no Redis, whatever that says. */
  readonly redisUrl?: string | false;
  /** Begins every key and channel, so that several apis can share one Redis. Defaults to `'keelson'`. */
  readonly prefix?: string;
}

export interface RedisSettings {
  readonly url: string;
  readonly prefix: string;
}

/** `undefined` for no Redis. A fault never quotes the URL, which may hold a password. */
export function redisSettings(plugin: string, options: RedisOptions): RedisSettings | undefined {
  const { redisUrl = process.env.REDIS_URL, prefix = 'keelson' } = options;
  if (!/^[\w.-]+$/.test(prefix)) {
    const remedy = 'Use letters, digits, "_", "." and "-" only.';
    throw new ProjectError([`${plugin}({ prefix: ${JSON.stringify(prefix)} }):\n  ${remedy}`]);
  }
  const text = redisUrl ? redisUrl.trim() : '';
  if (text === '') return undefined;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url !== undefined && /^rediss?:$/.test(url.protocol) && url.hostname !== '' && /^\/?\d*$/.test(url.pathname)) {
    return { url: url.href, prefix };
  }
  throw new ProjectError([
    `${plugin}(): REDIS_URL, or the option redisUrl, is no Redis URL.\n` +
      '  Write redis://[user:password@]host[:port][/number], or rediss:// for TLS. Escape "/", "#" and "?" in a password.',
  ]);
}
