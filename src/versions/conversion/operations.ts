import { branchOf, listTags, tagPropertyOf } from '../../shapes/branch-of.js';
import { parseInstant } from '../../shapes/instant.js';
import type { Doubts } from '../../shapes/reading/reading.js';
import type { Branch, Side, UnionType, Values } from '../../shapes/shape.js';
import { copyOf, isValues, setValue, valueAt } from '../../shapes/values.js';
import type { DatedShape } from '../shape-table.js';
import { ConversionError } from './conversion-error.js';
import { compileSubstitute } from './hand-written.js';
import type { Advance, Gap, Mode, Operation } from './plan.js';

/** Converts one model. With `doubts` it does what it can, and runs no hand-written function on a doubted field. */
export type Converter = (input: Values, doubts?: Doubts) => Values;

export type ConverterOf = (from: DatedShape, to: DatedShape, mode: Mode) => Converter;

/** Converts one value that is neither null nor a list. */
export type ItemConverter = (item: unknown, doubts: Doubts | undefined) => unknown;

/** Gives `undefined` where there is nothing to do. */
export function compileOperations(
  operations: readonly Operation[],
  side: Side,
  converterOf: ConverterOf,
): ItemConverter | undefined {
  const steps = operations.flatMap((operation) => compileOperation(operation, side, converterOf) ?? []);
  if (steps.length <= 1) return steps[0];
  return (item, doubts) => steps.reduce((value, step) => (value === null ? value : step(value, doubts)), item);
}

function compileOperation(operation: Operation, side: Side, converterOf: ConverterOf): ItemConverter | undefined {
  switch (operation.kind) {
    case 'advance':
      return compileAdvance(operation, side, converterOf);
    case 'respell': {
      const { spellings } = operation;
      return (item) => (spellings.has(item) ? spellings.get(item) : item);
    }
    case 'substitute':
      return compileSubstitute(operation, side);
    case 'fail':
      return () => {
        throw new ConversionError('gap', operation.gap);
      };
  }
}

function compileAdvance(advance: Advance, side: Side, converterOf: ConverterOf): ItemConverter | undefined {
  const { from, to, input, output } = advance;
  const mode = { side, input, output };
  if (from.kind === 'model' && to.kind === 'model') {
    // Compiled on first use, as a model may hold itself.
    let convert: Converter | undefined;
    return (item, doubts) => {
      if (!isValues(item)) return item;
      convert ??= converterOf(from.model, to.model, mode);
      return doubts === undefined ? convert(item) : doubts.once(convert, item);
    };
  }
  if (from.kind === 'union' && to.kind === 'union') return compileUnion(advance, from, to, mode, converterOf);
  if (to.kind === 'date') return output === 'wire' ? dateToWire : input === 'object' ? dateOf : undefined;
  // A hand-written function must not be able to reach the handler's own objects.
  const isShared = input === 'object' && output === 'data' && (to.kind === 'any' || to.kind === 'object');
  return isShared ? copyOf : undefined;
}

function dateOf(item: unknown): unknown {
  if (item instanceof Date) return new Date(item);
  return typeof item === 'string' ? (parseInstant(item) ?? item) : item;
}

export function dateToWire(item: unknown): unknown {
  const date = typeof item === 'string' ? parseInstant(item) : item;
  return date instanceof Date ? date.toISOString() : item;
}

/** Each branch with the one that it becomes, or the gap if there is none. */
export function pairBranches(
  { pairing }: Pick<Advance, 'pairing'>,
  from: UnionType<DatedShape>,
  to: UnionType<DatedShape>,
): [Branch<DatedShape>, Branch<DatedShape> | Gap][] {
  return from.branches.map((branch) => {
    const text =
      `${branch.model.name}, the branch ${JSON.stringify(branch.tag)}, has no counterpart among ${listTags(to)}. ` +
      'Give the change that declares the union "up" and "down".';
    return [branch, to.branches.find((other) => other[pairing] === branch[pairing]) ?? { step: undefined, text }];
  });
}

function compileUnion(
  advance: Advance,
  from: UnionType<DatedShape>,
  to: UnionType<DatedShape>,
  mode: Mode,
  converterOf: ConverterOf,
): ItemConverter {
  const [fromProperty, toProperty] = [tagPropertyOf(from), tagPropertyOf(to)];
  const tagKey = mode.output === 'instance' ? toProperty : to.discriminator;
  const converters = new Map<unknown, Converter>();
  for (const [branch, target] of pairBranches(advance, from, to)) {
    let convert: Converter | undefined;
    const isDeclared = (shape: DatedShape): boolean =>
      shape.timeline.fieldsAt(shape.state).some(({ name }) => name === to.discriminator);
    const keepsTag = mode.output !== 'instance' || to.keepsTag || ('model' in target && isDeclared(target.model));
    converters.set(branch.tag, (item, doubts) => {
      if (!('model' in target)) throw new ConversionError('gap', target);
      convert ??= converterOf(branch.model, target.model, mode);
      const converted = doubts === undefined ? convert(item) : doubts.once(convert, item);
      if (keepsTag) setValue(converted, tagKey, target.tag);
      return converted;
    });
  }
  return (item, doubts) => {
    if (!isValues(item)) return item;
    const tag =
      mode.input === 'object'
        ? branchOf(from, item, (shape) => shape.model, fromProperty)?.tag
        : valueAt(item, from.discriminator);
    const convert = converters.get(tag);
    if (convert !== undefined) return convert(item, doubts);
    // Only a condition that switched its rules off lets such a value into a request.
    if (mode.input === 'data' && mode.side === 'request') return item;
    const text = `A union needs "${from.discriminator}" to be one of ${listTags(from)}, or an instance of their classes.`;
    throw new ConversionError('fault', { step: undefined, text });
  };
}
