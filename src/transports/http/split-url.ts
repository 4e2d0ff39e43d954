import { Problem } from '../../shapes/problem.js';

/** A request's URL in two parts, both still escaped. The path has no slash at its end, so the root is empty. */
export interface UrlParts {
  readonly path: string;
  readonly search: string;
}

export function splitUrl(url: string): UrlParts {
  // Proxies send the whole URL, scheme and host included.
  const target = url.startsWith('/') ? url : url.replace(/^[a-z]+:\/\/[^/?]*/i, '');
  const mark = target.indexOf('?');
  const path = mark < 0 ? target : target.slice(0, mark);
  return { path: path.endsWith('/') ? path.slice(0, -1) : path, search: mark < 0 ? '' : target.slice(mark + 1) };
}

/** `undefined` if an escape is broken or the bytes are not UTF-8. */
export function unescapeUrl(text: string): string | undefined {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** Every value of every parameter, or throws a `Problem`. `URLSearchParams` would replace what it cannot read. */
export function parseQuery(search: string): Record<string, string[]> {
  // Without a prototype, "__proto__" is a name like any other.
  const query = Object.create(null) as Record<string, string[]>;
  for (const pair of search.replaceAll('+', ' ').split('&')) {
    if (pair === '') continue;
    const equals = pair.indexOf('=');
    const name = unescapeUrl(equals < 0 ? pair : pair.slice(0, equals));
    const value = equals < 0 ? '' : unescapeUrl(pair.slice(equals + 1));
    if (name === undefined || value === undefined) throw malformedUrl('query');
    (query[name] ??= []).push(value);
  }
  return query;
}

export function malformedUrl(part: 'path' | 'query'): Problem {
  const detail = `The URL's ${part} has a broken escape. Escape text as UTF-8, and write a percent sign as %25.`;
  return new Problem({ status: 400, code: 'malformed_url', detail });
}
