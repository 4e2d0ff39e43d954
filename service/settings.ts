/** A variable that is set but empty, as `NAME=` in an env file leaves it, counts as not set. */
function variable(name: string): string | undefined {
  return process.env[name]?.trim() || undefined;
}

export const settings = {
  host: variable('HOST') ?? '127.0.0.1',
  databaseUrl: variable('DATABASE_URL') ?? 'file:data/shop.db',
  logLevel: variable('LOG_LEVEL')?.toLowerCase() ?? 'info',
  redisUrl: variable('REDIS_URL'),
  metricsPort: variable('METRICS_PORT'),
  rateLimit: variable('RATE_LIMIT'),
  apiKeys: variable('API_KEYS'),
};
