import { instanceOf } from '../../shapes/declared-model.js';
import { toPointer } from '../../shapes/pointer.js';
import { Problem, withPointers } from '../../shapes/problem.js';
import type { Doubts } from '../../shapes/reading/reading.js';
import { isNested, type Field, type Transform, type Values } from '../../shapes/shape.js';
import { copyOf, isInheritedKey, setValue, valueAt } from '../../shapes/values.js';
import { translatePointer } from '../counterpart.js';
import type { DatedShape } from '../shape-table.js';
import { ConversionError } from './conversion-error.js';
import { compileCall, compileDefault } from './hand-written.js';
import { compileOperations, dateToWire, type Converter, type ConverterOf, type ItemConverter } from './operations.js';
import type { Call, Mode, Output, Plan, Source, Start } from './plan.js';

/** `records` is the input, then each call's argument and result so far; a plan without calls has none. */
type Getter = (input: Values, records: readonly Values[], doubts: Doubts | undefined) => unknown;

interface Surroundings {
  readonly plan: Plan;
  readonly from: DatedShape;
  readonly mode: Mode;
  readonly converterOf: ConverterOf;
}

const noRecords: readonly Values[] = [];

export function compilePlan(
  plan: Plan,
  from: DatedShape,
  to: DatedShape,
  mode: Mode,
  converterOf: ConverterOf,
): Converter {
  const around = { plan, from, mode, converterOf };
  const calls = plan.calls.map((call) => compileStage(call, around));
  const outputs = plan.outputs
    .filter(({ field }) => mode.output !== 'instance' || !field.computed)
    .map((output) => ({
      key: mode.output === 'instance' ? output.field.property : output.field.name,
      get: withTransforms(output, compileOutput(output, around), mode),
    }));
  const model = mode.output === 'instance' ? to.model : undefined;

  return (input, doubts) => {
    let records = noRecords;
    if (calls.length > 0) {
      const growing = [input];
      for (const call of calls) call(input, growing, doubts);
      records = growing;
    }
    const target = model === undefined ? {} : instanceOf(model);
    for (const { key, get } of outputs) {
      const value = get(input, records, doubts);
      if (value !== undefined) setValue(target, key, value);
    }
    return target;
  };
}

function compileStage(call: Call, around: Surroundings): (input: Values, records: Values[], doubts?: Doubts) => void {
  const run = compileCall(call, around.mode.side);
  const inputs = call.inputs.map((output) => ({ ...output, get: compileOutput(output, around) }));
  return (input, records, doubts) => {
    const argument: Values = {};
    let isBlocked = doubts !== undefined && (doubts.everything || typeof call.run !== 'function');
    for (const { field, dependsOn, get } of inputs) {
      if (doubts !== undefined && dependsOn.some((name) => doubts.byModel.get(input)?.has(name))) {
        isBlocked = true;
        continue;
      }
      const value = get(input, records, doubts);
      if (value !== undefined) setValue(argument, field.name, doubts === undefined ? value : forTrial(field, value));
    }
    if (isBlocked && doubts !== undefined) doubts.incomplete = true;
    try {
      records.push(argument, isBlocked ? {} : run(argument));
    } catch (error) {
      throw relocated(error, (pointer) => translatePointer(pointer, call.shapes[0], around.from));
    }
  };
}

/** A conversion for the rules must leave the data as it is for the one that counts, even if an `up` shifts a list. */
function forTrial({ type }: Field, value: unknown): unknown {
  if (!isNested(type)) return copyOf(value);
  return Array.isArray(value) ? value.slice() : value;
}

function compileOutput({ field, sources, ifMissing }: Output, around: Surroundings): Getter {
  const getters = sources.map((source) => compileSource(source, around));
  const [only] = getters;
  if (only !== undefined && getters.length === 1 && ifMissing === undefined) return only;
  return (input, records, doubts) => {
    let value: unknown;
    for (const get of getters) {
      value = get(input, records, doubts);
      if (value !== undefined) break;
    }
    const isMissing = value === undefined || (value === null && !field.nullable);
    if (!isMissing || ifMissing === undefined) return value;
    if (doubts === undefined) throw new ConversionError(ifMissing.certain ? 'gap' : 'fault', ifMissing);
    doubts.incomplete = true;
    return value;
  };
}

/** What happens to each item of a source. A handler's list is copied even if nothing does. */
export function itemConverterOf(
  { start, operations }: Source,
  mode: Mode,
  converterOf: ConverterOf,
): ItemConverter | undefined {
  const isHandlersList = start.kind === 'read' && start.field.list && mode.input === 'object';
  return compileOperations(operations, mode.side, converterOf) ?? (isHandlersList ? (item) => item : undefined);
}

function compileSource(source: Source, around: Surroundings): Getter {
  const { start } = source;
  const { mode, converterOf, plan, from } = around;
  const read = compileStart(start, mode);
  const convert = itemConverterOf(source, mode, converterOf);
  if (convert === undefined) return read;

  const locate = (inner: string): string => {
    if (start.kind !== 'read') return '';
    const pointer = toPointer([start.field.name]) + inner;
    const shape = plan.calls[(start.record - 1) >> 1]?.shapes[(start.record - 1) % 2];
    return shape === undefined ? pointer : translatePointer(pointer, shape, from);
  };
  return (input, records, doubts) => {
    const value = read(input, records, doubts);
    try {
      return convertValue(value, convert, doubts);
    } catch (error) {
      throw relocated(error, locate);
    }
  };
}

/** Lists are walked whatever the field declares, so that nothing undeclared can leave inside one. */
export function convertValue(value: unknown, convert: ItemConverter, doubts: Doubts | undefined): unknown {
  if (value === undefined || value === null) return value;
  if (!Array.isArray(value))
    return value instanceof Set ? convertValue([...value], convert, doubts) : convert(value, doubts);
  const items: unknown[] = [];
  try {
    for (const item of value) items.push(convertValue(item, convert, doubts));
  } catch (error) {
    throw relocated(error, (pointer) => `/${items.length}${pointer}`);
  }
  return items;
}

export function compileStart(start: Start, mode: Mode): Getter {
  if (start.kind === 'initial') return start.make;
  if (start.kind === 'default') return compileDefault(start, mode.side);
  const { record, key, field } = start;
  if (record > 0) return (_, records) => valueAt(records[record] ?? {}, key);
  if (field.computed && mode.input === 'object') {
    return (input) => {
      const value = input[key];
      return typeof value === 'function' ? (Reflect.apply(value, input, []) as unknown) : value;
    };
  }
  return isInheritedKey(key) ? (input) => valueAt(input, key) : (input) => input[key];
}

function withTransforms({ field }: Output, get: Getter, mode: Mode): Getter {
  const transform = responseTransforms(field, mode);
  return transform ? (input, records, doubts) => transform(get(input, records, doubts), input) : get;
}

/** `@Transform` shapes a response last, as it shapes a request first. */
export function responseTransforms(field: Field, mode: Mode): Transform | undefined {
  if (mode.output !== 'wire' || field.toPlain.length === 0) return undefined;
  const transforms = mode.side === 'response' ? field.toPlain : [];
  return (given, holder) => {
    if (given === null || (given === undefined && !field.exposed)) return given;
    const value = transforms.reduce<unknown>((inner, transform) => transform(inner, holder), given);
    return convertValue(value, (item) => (item instanceof Date ? dateToWire(item) : item), undefined);
  };
}

function relocated(error: unknown, locate: (pointer: string) => string): unknown {
  if (error instanceof ConversionError) error.pointer = locate(error.pointer);
  return error instanceof Problem ? withPointers(error, locate) : error;
}
