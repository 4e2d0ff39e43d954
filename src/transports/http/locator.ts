import type { RouteMatch } from '../../dispatch/call.js';
import type { Route } from '../../shapes/route.js';
import type { HttpSettings } from './http-options.js';
import { RouteTable } from './route-table.js';
import { unescapeUrl } from './split-url.js';

/** What a path leads to. */
export type Place = (
  | { readonly kind: 'endpoint' }
  | { readonly kind: 'message'; readonly name: string }
  | { readonly kind: 'routes'; readonly matches: readonly RouteMatch[] }
) & {
  /** The version that the path began with. */
  readonly prefix: string | undefined;
};

/** Finds what a path leads to: the endpoint itself, a message by name, or declared routes. */
export class Locator {
  private readonly routes: RouteTable;
  private readonly namePrefix: string;
  private readonly hasRoutesBelowEndpoint: boolean;

  constructor(
    private readonly settings: HttpSettings,
    routes: readonly Route[],
    private readonly isMessage: (name: string) => boolean,
  ) {
    this.routes = new RouteTable(routes);
    this.namePrefix = `${settings.path}/`;
    this.hasRoutesBelowEndpoint = routes.some(({ path }) => path.startsWith(this.namePrefix) || path.startsWith('/{'));
  }

  locate(method: string, path: string): Place | undefined {
    const prefix = this.settings.versionFrom.pathPrefix ? /^\/([vV]\d[^/]*)/.exec(path)?.[1] : undefined;
    const place = prefix === undefined ? undefined : this.find(method, path.slice(prefix.length + 1), prefix);
    return place ?? this.find(method, path, undefined);
  }

  /** Whether the api serves this method here. Inside another app, everything else may be that app's. */
  owns(method: string, place: Place | undefined): boolean {
    if (place === undefined) return false;
    if (place.kind === 'message') return this.isMessage(place.name) && method === 'POST';
    const served = method === 'HEAD' ? 'GET' : method;
    if (place.kind === 'endpoint') return served === 'GET' || served === 'POST';
    return place.matches.some(({ route }) => route.method === served);
  }

  private find(method: string, path: string, prefix: string | undefined): Place | undefined {
    if (path === this.settings.path) return { kind: 'endpoint', prefix };
    const isNamed = path.startsWith(this.namePrefix) && !path.includes('/', this.namePrefix.length);
    const name = isNamed ? lenient(path.slice(this.namePrefix.length)) : undefined;
    if (name !== undefined && (!this.hasRoutesBelowEndpoint || (method === 'POST' && this.isMessage(name)))) {
      return { kind: 'message', name, prefix };
    }
    const matches = this.routes.match(path.split('/').slice(1).map(lenient));
    if (matches.length > 0) return { kind: 'routes', matches, prefix };
    return name === undefined ? undefined : { kind: 'message', name, prefix };
  }
}

/** A broken escape is refused only once the path is known to be the api's own. */
function lenient(segment: string): string {
  return unescapeUrl(segment) ?? segment;
}
