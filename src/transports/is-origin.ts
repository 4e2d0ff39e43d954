/** Whether a value is an origin as a browser sends it: scheme and host, with no path and no wildcard. */
export function isOrigin(origin: unknown): boolean {
  if (typeof origin !== 'string' || origin.includes('*') || !URL.canParse(origin)) return false;
  const { protocol, host } = new URL(origin);
  return origin === `${protocol}//${host}`;
}
