import { compareContent } from './compare-content.js';
import { compareParameters } from './compare-parameters.js';
import { within, type Both, type Comparison, type Site } from './comparison.js';
import { fieldsOf } from './json.js';
import { listHeaders } from './list-parameters.js';

type Responses = ReadonlyMap<string, unknown>;

/** Compares responses status by status, each by the entry that applies to it: its own, its range's, or the default. */
export function compareResponses(comparison: Comparison, parent: Site, sources: Both<unknown>): void {
  const [olds, nexts] = [byStatus(sources.old), byStatus(sources.next)];
  for (const status of new Set([...olds.keys(), ...nexts.keys()])) {
    const site = within(parent, status);
    const [old, next] = [applying(olds, status), applying(nexts, status)];
    // A default stands for the errors, so it does not keep a success alive.
    const isGone = next === undefined || (next === 'default' && isSuccess(status) && olds.has(status));
    if (isGone) {
      const isNarrowed = parent.sender === 'server' && [...nexts.keys()].some((other) => rangeOf(other) === status);
      const wasOnlyAnswer = status === 'default' && nexts.size === 0;
      const breaking = (isSuccess(status) && !isNarrowed) || wasOnlyAnswer;
      comparison.report(site, breaking, `The status was ${isNarrowed ? 'narrowed' : 'removed'}.`);
    } else if (old === undefined) {
      const surprises = parent.sender === 'server' && isSuccess(status) && [...olds.keys()].some(isSuccess);
      comparison.report(site, surprises, 'The status was added.');
    } else compareResponse(comparison, site, { old: olds.get(old), next: nexts.get(next) });
  }
}

function byStatus(responses: unknown): Responses {
  return new Map(fieldsOf(responses).map(([status, response]) => [status.replace(/xx$/i, 'XX'), response]));
}

function applying(responses: Responses, status: string): string | undefined {
  return [status, rangeOf(status), 'default'].find((key) => responses.has(key));
}

function rangeOf(status: string): string {
  return status.replace(/^(\d)\d\d$/, '$1XX');
}

function isSuccess(status: string): boolean {
  return /^[23]/.test(status);
}

function compareResponse(comparison: Comparison, site: Site, sources: Both<unknown>): void {
  const { old, next } = comparison.resolve(sources);
  comparison.compareOtherFields(site, { old, next }, ['headers', 'content', 'links']);
  compareParameters(comparison, site, {
    old: listHeaders(comparison.documents.old, old.headers),
    next: listHeaders(comparison.documents.next, next.headers),
  });
  compareContent(comparison, within(site, 'body'), { old: old.content, next: next.content });
}
