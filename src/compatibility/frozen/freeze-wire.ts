import type { ApiDescription } from '../../dispatch/api-description.js';
import { httpSettings, type HttpOptions } from '../../transports/http/http-options.js';
import type { FrozenWire } from './frozen-version.js';

/** The settings that decide whether an existing caller's requests arrive at all. */
export function freezeWire({ http, unknownFields, credentials }: ApiDescription<HttpOptions>): FrozenWire {
  const { path, versionFrom } = httpSettings(http);
  const { headers, query, pathPrefix, mediaTypeParameter, bodyField, custom } = versionFrom;
  const sources = [
    ...headers.map(header),
    query && `query ${query}`,
    pathPrefix && 'path prefix',
    mediaTypeParameter && `media type parameter ${mediaTypeParameter.toLowerCase()}`,
    bodyField && `body field ${bodyField}`,
    custom && 'custom function',
  ];
  const scheme = credentials?.scheme === undefined ? [] : [`scheme ${credentials.scheme}`];
  return {
    path: path || '/',
    versionFrom: sources.flatMap((source) => source || []).sort(),
    unknownFields,
    ...(credentials && { credentials: [...(credentials.headers ?? []).map(header), ...scheme].sort() }),
  };
}

function header(name: string): string {
  return `header ${name.toLowerCase()}`;
}
