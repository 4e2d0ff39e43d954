import type { RouteMatch } from '../../dispatch/call.js';
import type { ServedPath } from '../../dispatch/create-host.js';
import type { Route } from '../../shapes/route.js';
import type { HttpSettings } from './http-options.js';
import type { Page, Pages } from './page.js';
import { RouteTable } from './route-table.js';
import { ServedPaths, type ServedMatch } from './served-paths.js';
import { unescapeUrl } from './split-url.js';

/** What a path leads to. */
export type Place = (
  | { readonly kind: 'endpoint' }
  | { readonly kind: 'message'; readonly name: string }
  | { readonly kind: 'page'; readonly page: Page }
  | { readonly kind: 'routes'; readonly matches: readonly RouteMatch[] }
  | ({ readonly kind: 'served' } & ServedMatch)
) & {
  /** The version that the path began with. */
  readonly prefix: string | undefined;
};

/** Finds what a path leads to: the endpoint itself, a message by name, declared routes, or a plugin's own path. */
export class Locator {
  private readonly routes: RouteTable;
  private readonly served: ServedPaths;
  private readonly namePrefix: string;
  private readonly hasRoutesBelowEndpoint: boolean;
  private readonly spelledOut: ReadonlySet<string>;

  constructor(
    private readonly settings: HttpSettings,
    routes: readonly Route[],
    private readonly isMessage: (name: string) => boolean,
    served: readonly ServedPath[] = [],
    private readonly pages?: Pages,
  ) {
    this.served = new ServedPaths(served, settings.path, routes);
    this.routes = new RouteTable(routes);
    this.namePrefix = `${settings.path}/`;
    this.spelledOut = new Set(routes.flatMap(({ method, path }) => (method === 'GET' ? path : [])));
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
    if (place.kind === 'served' || place.kind === 'page') return served === 'GET';
    return place.matches.some(({ route }) => route.method === served);
  }

  private find(method: string, path: string, prefix: string | undefined): Place | undefined {
    if (path === this.settings.path) return { kind: 'endpoint', prefix };
    const isRead = method === 'GET' || method === 'HEAD';
    const served = isRead ? this.findServed(path, prefix) : undefined;
    if (served !== undefined) return served;
    const isNamed = path.startsWith(this.namePrefix) && !path.includes('/', this.namePrefix.length);
    const name = isNamed ? lenient(path.slice(this.namePrefix.length)) : undefined;
    if (name !== undefined && (!this.hasRoutesBelowEndpoint || (method === 'POST' && this.isMessage(name)))) {
      return { kind: 'message', name, prefix };
    }
    const matches = this.routes.match(path.split('/').slice(1).map(lenient));
    if (matches.length > 0) return { kind: 'routes', matches, prefix };
    return name === undefined ? this.findServed(path, prefix) : { kind: 'message', name, prefix };
  }

  private findServed(path: string, prefix: string | undefined): Place | undefined {
    const match = this.served.match(path.split('/').slice(1).map(lenient));
    if (match !== undefined) return { kind: 'served', ...match, prefix };
    // A page gives way to a route that spells its path out, and has no version to take from a prefix.
    const mayBePage = prefix === undefined && path.startsWith(this.namePrefix) && !this.spelledOut.has(path);
    const page = mayBePage ? this.pages?.(lenient(path.slice(this.namePrefix.length))) : undefined;
    return page && { kind: 'page', page, prefix };
  }
}

/** A broken escape is refused only once the path is known to be the api's own. */
function lenient(segment: string): string {
  return unescapeUrl(segment) ?? segment;
}
