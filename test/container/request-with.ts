import type { RequestContext } from 'keelson';

/** As much of a request as a container looks at. */
export function requestWith(headers: Record<string, string> = {}): RequestContext {
  return { header: (name: string) => headers[name] } as RequestContext;
}
