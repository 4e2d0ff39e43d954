import type { Difference } from './difference.js';
import { canonical, fieldsOf, type JsonObject } from './json.js';
import type { OpenApiDocument } from './openapi-document.js';
import { cannotBeJudged, describeChange } from './schemas/finding.js';
import type { Medium } from './schemas/inquiry.js';
import { SchemaReader } from './schemas/schema-reader.js';
import { partsOf, type Schema } from './schemas/schema.js';
import { Solver, type PlacedFinding } from './schemas/solver.js';

/** Something as the old document has it and as the new one does. */
export interface Both<T> {
  readonly old: T;
  readonly next: T;
}

/** A place in an operation, and who writes what is there: in a callback, the server sends the request. */
export interface Site extends Pick<Difference, 'operation' | 'side' | 'place'> {
  readonly sender: 'caller' | 'server';
}

export function within(site: Site, place: string): Site {
  return { ...site, place: `${site.place} ${place}`.trim() };
}

/** Callers stay with the old document while the server moves on: that decides which one must take the other's values. */
export function byRole<T>({ sender }: Site, { old, next }: Both<T>): { sent: T; received: T } {
  return sender === 'caller' ? { sent: old, received: next } : { sent: next, received: old };
}

/** One comparison of two documents: their schemas, and the differences found so far. */
export class Comparison {
  readonly readers: Both<SchemaReader>;
  private readonly found = new Map<string, Difference>();
  private readonly solvers = new Map<string, Solver>();

  constructor(readonly documents: Both<OpenApiDocument>) {
    this.readers = { old: new SchemaReader(documents.old), next: new SchemaReader(documents.next) };
  }

  get differences(): Difference[] {
    return [...this.found.values()];
  }

  report({ operation, side, place }: Site, breaking: boolean, text: string, field = ''): void {
    const key = JSON.stringify([operation, side, place, field, text]);
    if (!this.found.get(key)?.breaking) this.found.set(key, { breaking, operation, side, place, field, text });
  }

  resolve({ old, next }: Both<unknown>): Both<JsonObject> {
    return { old: this.documents.old.resolve(old), next: this.documents.next.resolve(next) };
  }

  /** Reports each changed field that is neither an annotation nor among those that the caller judges itself. */
  compareOtherFields(site: Site, { old, next }: Both<JsonObject>, judged: readonly string[]): void {
    const skipped = [...judged, 'summary', 'description', 'example', 'examples', 'externalDocs', 'deprecated'];
    for (const [key] of fieldsOf({ ...old, ...next })) {
      const isMalformed =
        key === 'required' && [old, next].some(({ required }) => typeof (required ?? false) !== 'boolean');
      if (skipped.includes(key) && !isMalformed) continue;
      const [before, after] = [old[key], next[key]].map((value) => (value === undefined ? value : canonical(value)));
      if (before !== after) this.report(site, true, describeChange(key, before, after, cannotBeJudged));
    }
    if (next.deprecated === true && old.deprecated !== true) this.report(site, false, 'It is now deprecated.');
  }

  compareSchemas(site: Site, schemas: Both<Schema>, syntax: Medium['syntax']): void {
    const fromCaller = site.sender === 'caller';
    const solver = this.solverFor({ unsent: fromCaller ? 'readOnly' : 'writeOnly', syntax });
    const { sent, received } = byRole(site, { old: partsOf(schemas.old), next: partsOf(schemas.next) });
    const tell = ({ says, under, field }: PlacedFinding, narrowIsOld: boolean, breaking: boolean): void =>
      this.report(site, breaking, `${under ? `Under ${under}: ` : ''}${says[narrowIsOld ? 0 : 1]}`, field);

    for (const finding of solver.solve({ narrow: sent, wide: received, lenient: fromCaller })) {
      tell(finding, fromCaller, !finding.harmless);
    }
    // Asked the other way round, the same question finds the changes that do no harm.
    for (const finding of solver.solve({ narrow: received, wide: sent })) {
      tell(finding, !fromCaller, finding.unjudged === true);
    }
  }

  private solverFor(medium: Medium): Solver {
    const key = canonical(medium);
    const solver = this.solvers.get(key) ?? new Solver(medium);
    this.solvers.set(key, solver);
    return solver;
  }
}
