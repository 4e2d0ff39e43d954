import { entryOf } from '../../shapes/entry-of.js';
import type { DatedShape } from '../../versions/shape-table.js';
import type { History } from '../../versions/history.js';
import { describeStep } from '../../versions/step.js';
import { Conversion, modelAt } from '../frozen/conversion.js';
import { canonical, isJsonList, isJsonObject, tagOf, type Json } from '../frozen/json.js';
import { valueCode } from '../frozen/value-code.js';
import type { Comparison } from './comparison.js';
import type { Finding } from './finding.js';

/** Where two results first differ: the innermost model that holds the place, and its field there. */
interface Divergence {
  readonly shape: DatedShape;
  readonly field: string | undefined;
  readonly was: Json | undefined;
  readonly is: Json | undefined;
}

/** Runs each recorded sample again. `isExplained` tells the models whose fields differ, and so their samples too. */
export function conversionFindings(
  history: History,
  comparisons: readonly Comparison[],
  isExplained: (shape: DatedShape) => boolean,
): Finding[] {
  const found = new Map<string, Finding>();
  for (const { version, frozen } of comparisons.toReversed()) {
    for (const { model: anchor, before, direction, samples } of frozen.conversions) {
      const root = modelAt(anchor, comparisons.find((one) => one.version === anchor.version)?.live ?? []);
      // Without either of them, something else is reported, or no caller is left to mind.
      if (root === undefined || !history.versions.some((one) => one.version === before) || isExplained(root)) continue;
      const conversion = new Conversion(history, root.timeline, [before, version], anchor.side, direction);
      for (const { given, made } of samples) {
        const divergence = diverge(conversion.to, made, conversion.run(given, made));
        if (divergence === undefined) continue;
        const { shape, field } = divergence;
        entryOf(found, JSON.stringify([version, shape.name, field]), (): Finding => {
          const older = comparisons.filter((one) => history.stateOf(one.version) <= history.stateOf(before));
          const pairs = older.map(({ pairs }) => pairs.filter((pair) => pair.shape.timeline === shape.timeline));
          const versions = older.filter((_, at) => pairs[at]?.length).map((one) => one.version);
          const messages = [...new Set(pairs.flat().flatMap((pair) => pair.messages))].sort();
          const text = inWords(divergence, version, direction, given);
          const remedy = `Restore ${culprits(divergence, version)}, with the functions and constants that it uses.`;
          return { kind: 'conversion', versions: versions.reverse(), messages, model: shape.name, field, text, remedy };
        });
        break;
      }
    }
  }
  return [...found.values()];
}

function diverge(shape: DatedShape, was: Json, is: Json): Divergence | undefined {
  if (was === is || canonical(was) === canonical(is)) return undefined;
  if (!isModel(was) || !isModel(is)) return { shape, field: undefined, was, is };
  for (const field of new Set([...Object.keys(was), ...Object.keys(is)])) {
    const [old, now] = [was, is].map((model) => (Object.hasOwn(model, field) ? model[field] : undefined));
    if (old === undefined || now === undefined) return { shape, field, was: old, is: now };
    if (canonical(old) === canonical(now)) continue;
    const type = shape.fields.find(({ name }) => name === field)?.type;
    const items = isJsonList(old) && isJsonList(now) ? old.map((item, at) => [item, now[at]]) : [[old, now]];
    for (const [one, other] of items) {
      if (!isModel(one) || !isModel(other)) continue;
      const branches =
        type?.kind === 'union'
          ? type.branches.filter(({ tag }) => [one, other].every((item) => item[type.discriminator] === tag))
          : [];
      const inner = type?.kind === 'model' ? type.model : branches[0]?.model;
      const inside = inner && diverge(inner, one, other);
      if (inside) return inside;
    }
    return { shape, field, was: old, is: now };
  }
  return undefined;
}

function isModel(json: Json | undefined): json is Readonly<Record<string, Json>> {
  return isJsonObject(json) && tagOf(json).length === 0;
}

function inWords({ was, is }: Divergence, version: string, direction: string, given: Json): string {
  const show = (json: Json | undefined): string => (json === undefined ? 'nothing' : valueCode(json));
  const way = direction === 'up' ? `up to ${version}` : `down from ${version}`;
  return `Converting ${way} gave ${show(was)}, and now gives ${show(is)}. The sample is ${show(given)}.`;
}

function culprits({ shape, field }: Divergence, version: string): string {
  const own = shape.timeline.transitions.filter(({ step }) => step.version === version);
  const named = own.filter(({ oldFields, newFields }) =>
    [...oldFields, ...newFields].some(({ name }) => name === field),
  );
  const steps = (named.length > 0 ? named : own).map(({ step }) => describeStep(step).replace(/^.*?, /, ''));
  return steps.length === 0 ? `the migration of ${version}` : `${steps.reverse().join(' and ')} in ${version}`;
}
