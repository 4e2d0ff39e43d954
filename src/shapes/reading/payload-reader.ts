import { Problem, type FieldError } from '../problem.js';
import type { Shape, Values } from '../shape.js';
import { isValues, kindOf } from '../values.js';
import { groupsOf, runDeferred } from './deferred-rules.js';
import { fieldReader } from './field-reader.js';
import type { ModelReader, ReadMode, VersionKnowledge } from './read-mode.js';
import { Place, Reading } from './reading.js';
import { strayKeyReader } from './stray-keys.js';

export interface ReadOptions {
  readonly unknownFields: 'drop' | 'reject';
  readonly maxErrors: number;
}

/** Gives the payload's data by wire names, with real dates, or throws a `Problem`. A promise only if a rule gave one. */
export type PayloadReader = (payload: unknown, options: ReadOptions) => Values | Promise<Values>;

/** Compiles shapes into readers, each once. */
export class PayloadReaders {
  readonly #compiled = new Map<string, WeakMap<Shape, ModelReader>>();

  constructor(private readonly versions: VersionKnowledge) {}

  of(shape: Shape, mode: ReadMode): PayloadReader {
    const read = this.#modelReader(shape, mode);
    return (payload, { maxErrors, unknownFields }) => {
      if (!isValues(payload)) {
        const detail = `the payload must be a JSON object, not ${kindOf(payload)}`;
        throw refusal([{ pointer: '', code: 'isObject', detail }], false);
      }
      const data: Values = {};
      const reading = new Reading(maxErrors, unknownFields === 'reject');
      read(payload, new Place(data, reading.errors), reading);
      const pending = reading.deferred && runDeferred(reading);
      return pending ? pending.then(() => accepted(data, reading)) : accepted(data, reading);
    };
  }

  #modelReader(shape: Shape, mode: ReadMode): ModelReader {
    const key = `${mode.side} ${mode.checked} ${mode.byProperty}`;
    const compiled = this.#compiled.get(key) ?? new WeakMap<Shape, ModelReader>();
    this.#compiled.set(key, compiled);
    let reader = compiled.get(shape);
    if (reader === undefined) compiled.set(shape, (reader = this.#compile(shape, mode)));
    return reader;
  }

  #compile(shape: Shape, mode: ReadMode): ModelReader {
    const fields = shape.fields.map((field) => {
      const inside = { ...mode, checked: mode.checked && field.checksInside };
      return fieldReader(shape, field, mode, (nested) => this.#modelReader(nested, inside), this.versions);
    });
    const readStrayKeys = mode.side === 'request' ? strayKeyReader(shape, mode, this.versions) : undefined;
    const groups = mode.checked ? groupsOf(shape, this.versions) : [];
    return (raw, place, reading) => {
      let isComplete = true;
      for (const read of fields) {
        if (!read(raw, place, reading)) isComplete = false;
      }
      if (!isComplete || reading.rejectsUnknown) readStrayKeys?.(raw, place, reading);
      if (groups.length > 0) (reading.deferred ??= []).push({ place, groups });
    };
  }
}

function accepted(data: Values, { errors, maxErrors }: Reading): Values {
  if (errors.length > 0) throw refusal(errors, errors.length >= maxErrors);
  return data;
}

function refusal(errors: readonly FieldError[], isCutShort: boolean): Problem {
  const [first] = errors;
  const cause = first && `${first.pointer === '' ? '' : ` at ${first.pointer}`}: ${first.detail.replace(/\.$/, '')}`;
  const count = `${isCutShort ? 'at least ' : ''}${errors.length}`;
  const remedy = errors.length === 1 && !isCutShort ? 'Correct it' : `Correct the ${count} fields listed in "errors"`;
  const detail = `The payload is not valid${cause}. ${remedy} and send it again.`;
  return new Problem({ status: 400, code: 'validation_failed', detail, errors });
}
