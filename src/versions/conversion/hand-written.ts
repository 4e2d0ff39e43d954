import { itemMisfit, misfit } from '../../shapes/misfit.js';
import { toPointer } from '../../shapes/pointer.js';
import { Problem } from '../../shapes/problem.js';
import { parseInstant } from '../../shapes/instant.js';
import { modelsOf, type Field, type Side, type Values } from '../../shapes/shape.js';
import { copyOf, isThenable, isValues, kindOf, setValue, valueAt } from '../../shapes/values.js';
import type { Step } from '../step.js';
import { ConversionError } from './conversion-error.js';
import type { Call, Operation, Start } from './plan.js';
import { resultKeys, unseen } from './planner.js';

/** Runs an `up` or a `down`, and checks what it returns. */
export function compileCall(call: Call, side: Side): (argument: Values) => Values {
  const { step, direction, run } = call;
  const aliases = aliasesOf(call);
  const check = compileResultCheck(call, side);
  const needed = step.verb.kind === 'replaced' ? call.results.filter(({ required }) => required) : [];
  return (argument) => {
    if (typeof run !== 'function') throw new ConversionError('gap', run);
    for (const { name, property } of aliases) {
      if (valueAt(argument, name) !== undefined) setValue(argument, property, valueAt(argument, name));
    }
    try {
      const result = check(attempt(step, direction, run, argument), argument);
      if (needed.some(({ name }) => valueAt(result, name) === undefined)) refuseMisfits(call, side, argument);
      return result;
    } catch (error) {
      if (error instanceof ConversionError) refuseMisfits(call, side, argument);
      throw error;
    }
  };
}

/**
 * Lenient rules let through what a field's type does not allow, such as one string for `@IsString({ each: true })`.
 * An `up` that fails on that is not at fault: the request is.
 */
function refuseMisfits({ direction, inputs }: Call, side: Side, argument: Values): void {
  if (direction !== 'up' || side !== 'request') return;
  const errors = inputs.flatMap(({ field }) => {
    const value = valueAt(argument, field.name);
    const detail = misfit(field, value, side);
    const code = value === undefined ? 'required' : field.list && !Array.isArray(value) ? 'isArray' : 'invalid';
    return detail === undefined ? [] : [{ pointer: toPointer([field.name]), code, detail }];
  });
  const [first] = errors;
  if (first === undefined) return;
  const detail = `The payload is not valid: ${first.detail}. Correct it and send it again.`;
  throw new Problem({ status: 400, code: 'validation_failed', detail, errors });
}

/** `up` is typed from the old class, so it gets these fields under that class's property names too. */
export function aliasesOf({ direction, inputs }: Call): Field[] {
  const fields = direction === 'up' ? inputs.map(({ field }) => field) : [];
  return fields.filter(({ property }) => !fields.some(({ name }) => name === property));
}

/** Checks the types of a function's result. Whether anything is missing shows once its alternatives are known. */
export function compileResultCheck(
  { step, direction, inputs, results }: Call,
  side: Side,
): (result: unknown, argument: Values) => Values {
  const checked = results.flatMap((field) => resultKeys(field, direction).map((key) => ({ field, key })));
  const fault = (text: string): Error => new ConversionError('fault', { step, text: `"${direction}" ${text}.` });

  return (result, argument) => {
    if (isThenable(result)) {
      result.then(undefined, () => undefined);
      throw fault('returned a promise, but must be synchronous');
    }
    if (!isValues(result)) throw fault(`returned ${kindOf(result)}, not an object`);
    for (const { field, key } of checked) {
      const value = valueAt(result, key);
      if (isLeftOut(result, key) && valueAt(argument, field.name) !== undefined) {
        if (field.required && step.verb.kind === 'was') throw fault(`returned no "${field.name}", which is required`);
        setValue(argument, field.name, undefined);
      }
      const wrong = value === undefined ? undefined : misfit(field, value, side);
      if (wrong !== undefined && !isPassedOn(field, value, argument)) throw fault(`returned a wrong value: ${wrong}`);
    }
    return result;
  };

  /** A nested model that is only handed on is not this function's work. */
  function isPassedOn(field: Field, value: unknown, argument: Values): boolean {
    const [model] = modelsOf(field.type);
    return inputs.some(
      (input) =>
        model !== undefined &&
        value !== null &&
        modelsOf(input.field.type)[0]?.model === model.model &&
        input.field.list === field.list &&
        valueAt(argument, input.field.name) === value,
    );
  }
}

/**
 * An `undefined` that is spelt out means absence, so the same-named field must not carry over. In an instance it says
 * nothing, as `useDefineForClassFields` writes one for every field.
 */
function isLeftOut(result: Values, key: string): boolean {
  return result[key] === undefined && Object.hasOwn(result, key) && Object.getPrototypeOf(result) === Object.prototype;
}

/** Makes an added field's default, afresh each time. */
export function compileDefault({ step, field, value }: Extract<Start, { kind: 'default' }>, side: Side): () => unknown {
  if (typeof value !== 'function' && typeof value !== 'object' && field.type.kind !== 'date') return () => value;
  return () => {
    const made = asData(field, typeof value === 'function' ? attempt(step, 'default', value, undefined) : value);
    const wrong = misfit(field, made, side);
    if (wrong !== undefined) throw new ConversionError('fault', { step, text: `"default" is wrong: ${wrong}.` });
    return made;
  };
}

export function compileSubstitute(
  operation: Extract<Operation, { kind: 'substitute' }>,
  side: Side,
): (item: unknown) => unknown {
  const { step, field, value, discriminator, olderSee } = operation;
  return (item) => {
    const found = discriminator !== undefined && isValues(item) ? valueAt(item, discriminator) : item;
    if (found !== value) return item;
    if (olderSee === undefined) throw new ConversionError('gap', unseen(operation));
    const made = asData(field, typeof olderSee === 'function' ? attempt(step, 'olderSee', olderSee, item) : olderSee);
    const wrong =
      made === null && field.nullable && !field.list ? undefined : itemMisfit(field, made, side, field.name);
    if (wrong !== undefined) throw new ConversionError('fault', { step, text: `"olderSee" is wrong: ${wrong}.` });
    return made;
  };
}

/** A copy of a value written in a migration, in which a date may be ISO text. */
export function asData(field: Field, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => asData(field, item));
  const { type } = field;
  if (type.kind === 'date' && typeof value === 'string') return parseInstant(value) ?? value;
  if (!isValues(value) || (type.kind !== 'model' && type.kind !== 'union')) return copyOf(value);
  const shape =
    type.kind === 'model' ? type.model : type.branches.find(({ tag }) => tag === value[type.discriminator])?.model;
  const data: Values = {};
  for (const [key, item] of Object.entries(value)) {
    const inner = shape?.fields.find(({ name }) => name === key);
    setValue(data, key, inner === undefined ? item : asData(inner, item));
  }
  for (const { name, initial } of shape?.fields ?? []) {
    if (initial !== undefined && valueAt(data, name) === undefined) setValue(data, name, initial());
  }
  return data;
}

function attempt(step: Step, name: string, run: unknown, argument: unknown): unknown {
  try {
    // Each caller has seen that it is a function; its author's types for it are gone by now.
    return (run as (argument: unknown) => unknown)(argument);
  } catch (cause) {
    if (cause instanceof Problem) throw cause;
    throw new ConversionError('fault', { step, text: `"${name}" threw ${String(cause)}` }, { cause });
  }
}
