import type { Side } from '../../shapes/shape.js';
import type { DatedShape } from '../../versions/shape-table.js';
import { changesMeaning } from './changes-meaning.js';

/** Where some fields have got to, after the steps so far. */
export interface Trail {
  readonly from: readonly string[];
  readonly to: readonly string[];
  readonly reasons: readonly string[];
  readonly converted: boolean;
}

type Move = [olds: string[], news: string[]];

/** Follows each field of a model through the steps between two of its shapes. */
export function trailsOf(from: DatedShape, to: DatedShape, side: Side): Trail[] {
  const names = (fields: readonly { name: string }[]): string[] => fields.map(({ name }) => name);
  const start = (name: string): Trail => ({ from: [name], to: [name], reasons: [], converted: false });
  let trails = names(from.fields).map(start);
  const isUp = from.state < to.state;
  for (const transition of from.timeline === to.timeline ? from.timeline.between(from.state, to.state) : []) {
    const { step, oldFields, newFields } = transition;
    const [left, entered] = isUp ? [names(oldFields), names(newFields)] : [names(newFields), names(oldFields)];
    const converted = step.verb.kind === 'replaced' && changesMeaning(transition, side);
    const [gone, come] = [
      left.filter((name) => !entered.includes(name)),
      entered.filter((name) => !left.includes(name)),
    ];
    const isLinked =
      step.verb.kind === 'renamed' || ('old' in step.verb && (step.verb.up ?? step.verb.down) !== undefined);
    const moves: Move[] = [
      ...left.filter((name) => entered.includes(name)).map((name): Move => [[name], [name]]),
      ...(isLinked ? [[gone, come] satisfies Move] : unlinked(gone, come)),
    ];
    for (const [olds, news] of moves) {
      const joined = trails.filter((trail) => trail.to.some((name) => olds.includes(name)));
      // `.was` names every field, changed or not; its reason counts only if no other step gives one.
      const isIncidental =
        step.verb.kind === 'was' && olds[0] === news[0] && joined.some(({ reasons }) => reasons.length > 0);
      const trail = {
        from: joined.flatMap((one) => one.from),
        to: [...joined.flatMap((one) => one.to).filter((name) => !olds.includes(name)), ...news],
        reasons: [...joined.flatMap((one) => one.reasons), ...(isIncidental ? [] : [step.reason])],
        converted: converted || joined.some((one) => one.converted),
      };
      trails =
        joined.length === 0
          ? [...trails, trail]
          : trails.flatMap((one) => (one === joined[0] ? trail : joined.includes(one) ? [] : one));
    }
  }
  const strangers = names(to.fields).filter((name) => !trails.some((trail) => trail.to.includes(name)));
  const all = [...trails, ...strangers.map((name) => ({ ...start(name), from: [] }))];
  const exists = (shape: DatedShape, listed: readonly string[]): boolean =>
    names(shape.fields).some((name) => listed.includes(name));
  return all.filter((trail) => exists(from, trail.from) || exists(to, trail.to));
}

function unlinked(gone: readonly string[], come: readonly string[]): Move[] {
  return [...gone.map((name): Move => [[name], []]), ...come.map((name): Move => [[], [name]])];
}
