import type { IncomingMessage } from 'node:http';
import type { Request } from 'express';
import type { HttpSettings } from './http-options.js';
import { parameterValues } from './media-type.js';

/** Collects the values that name a version in a request's headers and query, and from the author's function. */
export class VersionReader {
  /** The headers that choose a version, for `Vary`. */
  readonly vary: string;
  private readonly headers: readonly string[];
  private readonly parameter: string | undefined;

  constructor(private readonly sources: HttpSettings['versionFrom']) {
    this.headers = sources.headers.map((name) => name.toLowerCase());
    this.parameter = sources.mediaTypeParameter?.toLowerCase();
    this.vary = [...sources.headers, ...(this.parameter === undefined ? [] : ['Accept', 'Content-Type'])].join(', ');
  }

  /** Removes the version's parameter from `query`. Throws whatever the author's function throws. */
  read(request: IncomingMessage, query?: Record<string, string[]>): string[] {
    const { headers } = request;
    const values: string[] = [];
    for (const name of this.headers) {
      const value = headers[name];
      if (typeof value === 'string') values.push(value);
    }
    if (query !== undefined && this.sources.query !== false) {
      values.push(...(query[this.sources.query] ?? []));
      delete query[this.sources.query];
    }
    if (this.parameter !== undefined) {
      values.push(...parameterValues(headers.accept, this.parameter));
      values.push(...parameterValues(headers['content-type'], this.parameter));
    }
    // The api's own server makes Express requests even for upgrades.
    const custom = this.sources.custom?.(request as Request);
    return custom === undefined || custom === null ? values : values.concat([custom].flat().map(String));
  }
}
