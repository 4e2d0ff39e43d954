import type { RouteMatch } from '../../dispatch/call.js';
import type { Route } from '../../shapes/route.js';
import { unescapeUrl } from './split-url.js';

class Branch {
  readonly literals = new Map<string, Branch>();
  readonly routes: Route[] = [];
  parameter: Branch | undefined;
}

/** Declared routes as a tree of segments, so that matching costs the same however many there are. */
export class RouteTable {
  private readonly root = new Branch();

  constructor(routes: readonly Route[]) {
    for (const route of routes) {
      let branch = this.root;
      for (const segment of route.path.split('/').filter(Boolean)) branch = grow(branch, segment);
      branch.routes.push(route);
    }
  }

  /** Every route that fits, of any method. From the left, a literal segment comes before a parameter. */
  match(segments: readonly string[]): RouteMatch[] {
    const matches: RouteMatch[] = [];
    collect(this.root, segments, 0, [], matches);
    return matches;
  }
}

function grow(branch: Branch, segment: string): Branch {
  if (segment.startsWith('{')) return (branch.parameter ??= new Branch());
  // Authors may write a letter such as "é" as it is or escaped.
  const literal = unescapeUrl(segment) ?? segment;
  const next = branch.literals.get(literal) ?? new Branch();
  branch.literals.set(literal, next);
  return next;
}

function collect(branch: Branch, segments: readonly string[], at: number, values: string[], into: RouteMatch[]): void {
  const segment = segments[at];
  if (segment === undefined) {
    for (const route of branch.routes) into.push({ route, values });
    return;
  }
  const literal = branch.literals.get(segment);
  if (literal !== undefined) collect(literal, segments, at + 1, values, into);
  if (branch.parameter !== undefined && segment !== '') {
    collect(branch.parameter, segments, at + 1, [...values, segment], into);
  }
}
