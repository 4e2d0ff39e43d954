import type { Request } from 'express';

/** Where a request may name its version. Values from several sources must agree. */
export interface VersionSources {
  /** Header names. Default `['Api-Version', 'Accept-Version']`. */
  readonly headers?: readonly string[];
  /** A query parameter's name, or `false` for none. Default `'api-version'`. */
  readonly query?: string | false;
  /** Also read a first path segment such as `/v2` or `/v1.1.0`. */
  readonly pathPrefix?: boolean;
  /** Also read this parameter of `Accept` and `Content-Type`, as `version` in `application/json; version=2`. */
  readonly mediaTypeParameter?: string;
  /** Also read this top-level field of the body. It is removed from the payload. */
  readonly bodyField?: string;
  /** Also ask this function. It gives `undefined` when the request names no version in its way. */
  readonly custom?: (request: Request) => string | readonly string[] | undefined;
}

/** Which web pages may call the api from another origin. */
export interface CorsOptions {
  /** Origins such as `https://app.example.com`, a function that judges one, or `'*'` for all. */
  readonly origins: '*' | readonly string[] | ((origin: string) => boolean);
  /** Lets pages send cookies. Cannot be combined with `'*'`. */
  readonly credentials?: boolean;
  /** Response headers that pages may read, beside Keelson's own. */
  readonly expose?: readonly string[];
  /** Seconds for which a browser may keep a preflight's answer. Default 600. */
  readonly maxAge?: number;
}

/** The options of `createApi` that concern HTTP. */
export interface HttpOptions {
  /** Where messages by name, JSON-RPC and discovery are served. Default `'/api'`. Declared routes are not below it. */
  readonly path?: string;
  readonly versionFrom?: VersionSources;
  /** Off unless set. */
  readonly cors?: CorsOptions;
}

/** `HttpOptions` with every default filled in. */
export interface HttpSettings {
  /** Starts with a slash and does not end with one, so the root is the empty string. */
  readonly path: string;
  readonly versionFrom: VersionSources & Required<Pick<VersionSources, 'headers' | 'query' | 'pathPrefix'>>;
  readonly cors: CorsOptions | undefined;
}

export function httpSettings({ path = '/api', versionFrom = {}, cors }: HttpOptions): HttpSettings {
  const { headers = ['Api-Version', 'Accept-Version'], query = 'api-version', pathPrefix = false } = versionFrom;
  return { path: path.replace(/\/$/, ''), versionFrom: { ...versionFrom, headers, query, pathPrefix }, cors };
}
