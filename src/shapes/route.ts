const methods = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

/** A declared route. Each parameter is a whole segment of `path`, written `{name}`. */
export interface Route {
  readonly method: (typeof methods)[number];
  readonly path: string;
  readonly parameters: readonly string[];
}

export const routeSyntax = `Write one of ${methods.join(', ')} and a path whose parameters are whole segments, such as 'GET /customers/{id}'.`;

/** Reads `'GET /customers/{id}'`; gives `undefined` for anything else. */
export function parseRoute(text: string): Route | undefined {
  const [, verb, path] = /^(\S+) +(\/|(?:\/(?:\{[^{}/]+\}|(?!:)[^\s{}/?#*]+))+)$/.exec(text.trim()) ?? [];
  const method = methods.find((known) => known === verb?.toUpperCase());
  if (method === undefined || path === undefined) return undefined;
  const parameters = path.split('/').flatMap((segment) => (segment.startsWith('{') ? [segment.slice(1, -1)] : []));
  return new Set(parameters).size === parameters.length ? { method, path, parameters } : undefined;
}
