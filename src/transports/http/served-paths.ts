import type { ServedPath } from '../../dispatch/create-host.js';
import { ProjectError } from '../../shapes/project-error.js';
import type { Route } from '../../shapes/route.js';
import { RouteTable } from './route-table.js';

export interface ServedMatch {
  readonly answer: ServedPath['answer'];
  readonly values: readonly string[];
}

/** The paths that plugins answer themselves. They come before a declared route that has a parameter in their place. */
export class ServedPaths {
  private readonly answers = new Map<Route, ServedPath['answer']>();
  private readonly table: RouteTable;

  constructor(served: readonly ServedPath[], endpoint: string, declared: readonly Route[]) {
    const owners = new Map(
      declared.filter(({ method }) => method === 'GET').map(({ path }) => [formOf(path), 'A message']),
    );
    const faults: string[] = [];
    for (const { path: given, answer, plugin } of served) {
      const path = given.startsWith('/') ? given : `${endpoint}/${given}`;
      const owner = owners.get(formOf(path));
      if (owner !== undefined) faults.push(`Plugin "${plugin}" serves GET ${path}.\n  ${owner} does too. Move one.`);
      owners.set(formOf(path), `Plugin "${plugin}"`);
      this.answers.set({ method: 'GET', path, parameters: [] }, answer);
    }
    if (faults.length > 0) throw new ProjectError(faults);
    this.table = new RouteTable([...this.answers.keys()]);
  }

  match(segments: readonly string[]): ServedMatch | undefined {
    const [match] = this.table.match(segments);
    const answer = match && this.answers.get(match.route);
    return match && answer && { answer, values: match.values };
  }
}

/** Parameters' names make no difference to what a path matches. */
function formOf(path: string): string {
  return path.replace(/\{[^}]*\}/g, '{}');
}
