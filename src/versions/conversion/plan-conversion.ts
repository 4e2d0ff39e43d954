import { fieldsOf } from '../../shapes/shape.js';
import type { DatedShape, ShapeTable } from '../shape-table.js';
import type { Timeline } from '../timeline.js';
import type { Transition } from '../undo.js';
import type { VerbOf } from '../verb.js';
import type { Mode, Plan } from './plan.js';
import { Planner } from './planner.js';
import { advanced, carriesOver, emptySlot, followedBy, mapSources, orInitial, respelled, sourceFrom } from './slot.js';

type Crossing = Transition<Timeline>;

/** Plans the conversion of one model between two of its shapes, or into another class by same-named fields. */
export function planConversion(shapes: ShapeTable, anyFrom: DatedShape, anyTo: DatedShape, mode: Mode): Plan {
  const [from, to] = [endOf(shapes, anyFrom, anyTo), endOf(shapes, anyTo, anyFrom)];
  const planner = new Planner(shapes, from, from.state <= to.state ? 'up' : 'down', mode);
  if (from.timeline !== to.timeline) bridge(planner, to);
  else for (const transition of from.timeline.between(from.state, to.state)) cross(planner, transition);
  return planner.finish(to);
}

function endOf(shapes: ShapeTable, end: DatedShape, other: DatedShape): DatedShape {
  // A `.was()` class that is nested in another old class is its model just before that change.
  const step = shapes.timelines.successionOf(end.model)?.step;
  if (step !== undefined && step.index <= other.state && step.models.includes(other.model)) {
    return shapes.at(other.timeline, step.index - 1);
  }
  // A union's branch is planned as the plain model; the union sets the tag.
  return shapes.at(end.timeline, end.state);
}

function bridge(planner: Planner, to: DatedShape): void {
  const remedy = `${planner.from.name} stands where ${to.name} does: give that change "up" and "down".`;
  const sources = fieldsOf(planner.from, planner.side);
  for (const field of fieldsOf(to, planner.side)) {
    const twin = sources.find(({ name }) => name === field.name);
    const slot = twin && planner.carry(planner.take(field.name), twin, field, undefined, remedy);
    const text = `${to.name}.${field.name} is required in ${planner.side}s, but has no source. ${remedy}`;
    const lack = { step: undefined, text, certain: true };
    planner.slots.set(field.name, slot ?? orInitial({ ...emptySlot, lack }, field));
  }
  if (planner.side !== 'request') return;
  for (const { name } of sources.filter((one) => !to.fields.some((field) => field.name === one.name))) {
    const text = `The request field ${planner.from.name}.${name} would be dropped. ${remedy}`;
    planner.gaps.push({ step: undefined, text, dropped: name });
  }
}

function cross(planner: Planner, transition: Crossing): void {
  const { verb } = transition.step;
  const isUp = planner.direction === 'up';
  switch (verb.kind) {
    case 'renamed':
      return void planner.slots.set(isUp ? verb.to : verb.from, planner.take(isUp ? verb.from : verb.to));
    case 'added':
      return isUp ? fillAdded(planner, transition, verb) : void planner.take(verb.field);
    case 'removed':
      return isUp ? transition.oldFields.forEach(({ name }) => planner.take(name)) : restore(planner, transition, verb);
    case 'replaced':
    case 'was':
      return replace(planner, transition, verb);
    case 'valueAdded':
      return isUp ? undefined : hideValue(planner, transition, verb);
    case 'valueRenamed': {
      // A union's tags are set where its branches pair up.
      if (transition.newFields[0]?.type.kind === 'union') return;
      const [from, to] = isUp ? [verb.from, verb.to] : [verb.to, verb.from];
      const slot = mapSources(planner.take(verb.field), (source) => respelled(source, from, to));
      return void planner.slots.set(verb.field, slot);
    }
  }
}

function fillAdded(planner: Planner, { step, newFields }: Crossing, verb: VerbOf<'added'>): void {
  for (const field of planner.dated(newFields, step.index)) {
    const remedy = `Write .added('${field.name}', { default: ... }), or make the field optional.`;
    const sources = [sourceFrom({ kind: 'default', step, field, value: verb.default }, field)];
    const slot = verb.default === undefined ? planner.unfilled(field, step, remedy) : { ...emptySlot, sources };
    planner.slots.set(field.name, slot);
  }
}

function restore(planner: Planner, transition: Crossing, { down }: VerbOf<'removed'>): void {
  const { step, after, oldFields } = transition;
  const fields = planner.dated(oldFields, step.index - 1);
  if (fields.length === 0) return;
  const results = down && planner.call(transition, down, after, oldFields);
  for (const field of fields) {
    const remedy = 'Give the change a "down" that makes it from the rest of the model.';
    planner.slots.set(field.name, results?.get(field.name) ?? planner.unfilled(field, step, remedy));
  }
}

function replace(planner: Planner, transition: Crossing, verb: VerbOf<'replaced' | 'was'>): void {
  const { step, oldFields, newFields } = transition;
  const { direction, side } = planner;
  const [left, entered] = direction === 'up' ? [oldFields, newFields] : [newFields, oldFields];
  const [sources, targets] = [planner.dated(left, step.index - 1), planner.dated(entered, step.index - 1)];
  const remedy = `Give the change ${direction === 'up' ? 'an "up"' : 'a "down"'} function.`;

  // With a function for the other direction, a same-named field means something else on each side.
  const carries = verb.kind === 'was' || (verb.up ?? verb.down) === undefined;
  const text = `${planner.from.name} is in ${side}s, so converting it needs "${direction}", which is missing. ${remedy}`;
  const run = verb[direction] ?? (carries || sources.length + targets.length === 0 ? undefined : { step, text });
  const results = run && planner.call(transition, run, left, entered);

  const slots = new Map(sources.map(({ name }) => [name, planner.take(name)]));
  for (const field of targets) {
    const result = results?.get(field.name);
    const twin = carries ? sources.find(({ name }) => name === field.name) : undefined;
    const slot = twin && (result === undefined || carriesOver(twin, field)) ? slots.get(twin.name) : undefined;
    const carried = twin && slot && planner.carry(slot, twin, field, step, remedy, result !== undefined);
    const fallback = carried ?? (direction === 'up' || !result ? planner.unfilled(field, step, remedy) : undefined);
    if (result === undefined) {
      planner.slots.set(field.name, fallback ?? emptySlot);
    } else {
      const sources = [...result.sources, ...(fallback?.sources ?? [])];
      const isCovered = carried !== undefined && carried.lack === undefined;
      planner.slots.set(field.name, { sources, dependsOn: result.dependsOn, ...(!isCovered && { lack: result.lack }) });
    }
  }
  if (run !== undefined || direction !== 'up' || side !== 'request') return;
  for (const { name } of sources.filter((old) => !targets.some((field) => field.name === old.name))) {
    const dropped = `The request field ${planner.from.name}.${name} would be dropped.`;
    planner.gaps.push({ step, text: `${dropped} If that is meant, state it with .removed(). Otherwise add an "up".` });
  }
}

function hideValue(planner: Planner, { step, oldFields, newFields }: Crossing, verb: VerbOf<'valueAdded'>): void {
  const [[field], [newer]] = [planner.dated(oldFields, step.index), planner.dated(newFields, step.index)];
  if (field === undefined || newer === undefined) return;
  const union = newer.type.kind === 'union' ? newer.type : undefined;
  const oldIds = field.type.kind === 'union' ? field.type.branches.map((branch) => branch.id) : [];
  const value = union?.branches.find((branch) => !oldIds.includes(branch.id))?.tag ?? verb.value;
  const { olderSee } = verb;
  const slot = mapSources(planner.take(field.name), (source) => ({
    ...followedBy(union ? advanced(source, union) : source, {
      kind: 'substitute',
      step,
      field,
      value,
      discriminator: union?.discriminator,
      olderSee,
    }),
    type: field.type,
  }));
  planner.slots.set(field.name, slot);
}
