import { compareContent } from './compare-content.js';
import { compareParameters } from './compare-parameters.js';
import { compareResponses } from './compare-responses.js';
import { compareSecurity } from './compare-security.js';
import { byRole, within, type Both, type Comparison, type Site } from './comparison.js';
import { listCallbacks, listOperations, type Operation } from './list-operations.js';
import { listParameters } from './list-parameters.js';

const compared = ['parameters', 'requestBody', 'responses', 'callbacks', 'security'];
const labels = ['operationId', 'tags', 'servers'];

/** Pairs the two documents' operations, then their callbacks, and compares each pair. */
export function compareOperations(comparison: Comparison): void {
  const { old, next } = comparison.documents;
  for (const first of pairUp(comparison, { old: listOperations(old), next: listOperations(next) })) {
    const pairs = [first];
    for (const pair of pairs) {
      compareOperation(comparison, pair);
      const callbacks = { old: listCallbacks(old, pair.old), next: listCallbacks(next, pair.next) };
      // A callback may refer to itself.
      pairs.push(...pairUp(comparison, callbacks).filter((callback) => !pairs.some((seen) => repeats(seen, callback))));
    }
  }
}

function repeats(one: Both<Operation>, { old, next }: Both<Operation>): boolean {
  return one.old.source === old.source && one.next.source === next.source && one.old.reversed === old.reversed;
}

function pairUp(comparison: Comparison, operations: Both<Operation[]>): Both<Operation>[] {
  const partners = new Map<Operation, Operation>();
  const unpaired = new Set(operations.next);
  for (const rank of [0, 1, 2]) {
    const byKey = new Map<string | undefined, Operation[]>();
    for (const next of unpaired) byKey.set(next.keys[rank], [...(byKey.get(next.keys[rank]) ?? []), next]);
    for (const old of operations.old) {
      const next = partners.has(old) || rank >= old.keys.length ? undefined : byKey.get(old.keys[rank])?.shift();
      if (next && unpaired.delete(next)) partners.set(old, next);
    }
  }
  for (const old of operations.old) {
    if (!partners.has(old)) comparison.report(siteOf(old, 'operation'), true, 'The operation was removed.');
  }
  for (const next of unpaired) comparison.report(siteOf(next, 'operation'), false, 'The operation was added.');
  return [...partners].map(([old, next]) => ({ old, next }));
}

function siteOf({ name, reversed }: Operation, side: Site['side']): Site {
  return { operation: name, side, place: '', sender: (side === 'response') === reversed ? 'caller' : 'server' };
}

function compareOperation(comparison: Comparison, { old, next }: Both<Operation>): void {
  const request = siteOf(old, 'request');
  const sources = { old: old.source, next: next.source };
  comparison.compareOtherFields(siteOf(old, 'operation'), sources, [...compared, ...labels]);
  compareSecurity(comparison, within(request, 'security'), { old: old.security, next: next.security });
  compareParameters(comparison, request, {
    old: listParameters(comparison.documents.old, old.parameters, old.variables),
    next: listParameters(comparison.documents.next, next.parameters, next.variables),
  });
  compareBodies(comparison, within(request, 'body'), { old: old.source.requestBody, next: next.source.requestBody });
  compareResponses(comparison, siteOf(old, 'response'), { old: old.source.responses, next: next.source.responses });
}

function compareBodies(comparison: Comparison, site: Site, sources: Both<unknown>): void {
  const bodies = comparison.resolve(sources);
  const required = { old: bodies.old.required === true, next: bodies.next.required === true };
  if (required.old !== required.next) {
    const text = required.next ? 'A body is now required.' : 'A body is no longer required.';
    comparison.report(site, byRole(site, required).received, text);
  }
  comparison.compareOtherFields(site, bodies, ['required', 'content']);
  compareContent(comparison, site, { old: bodies.old.content, next: bodies.next.content });
}
