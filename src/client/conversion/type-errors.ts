import { toPointer } from '../../shapes/pointer.js';
import type { FieldError } from '../../shapes/problem.js';
import { fieldsOf, type Field, type Shape, type Side, type Values } from '../../shapes/shape.js';
import { isValues, kindOf, valueAt } from '../../shapes/values.js';
import { maxErrors } from './invalid-payload.js';
import { shapeOfItem } from './shape-of-item.js';

type Wanted = readonly [code: string, inWords: string, fits: (value: unknown) => boolean];
type Path = readonly (string | number)[];

const anObject: Wanted = ['isObject', 'an object', isValues];
const aList: Wanted = ['isArray', 'a list', Array.isArray];
const wanted: Record<Field['type']['kind'], Wanted> = {
  string: ['isString', 'a string', (value) => typeof value === 'string'],
  integer: ['isInt', 'a safe integer', Number.isSafeInteger],
  number: ['isNumber', 'a number', Number.isFinite],
  boolean: ['isBoolean', 'a boolean', (value) => typeof value === 'boolean'],
  date: ['isDate', 'a date', (value) => value instanceof Date],
  any: ['', '', () => true],
  object: anObject,
  model: anObject,
  union: anObject,
};

/** Every field that is missing or of the wrong type, which no `up` or `down` is written for. Other rules are not asked. */
export function typeErrors(shape: Shape, data: Values, side: Side): FieldError[] {
  const errors: FieldError[] = [];

  function refuse(path: Path, code: string, detail: string): void {
    if (errors.length < maxErrors) errors.push({ pointer: toPointer(path), code, detail });
  }

  function fits(value: unknown, [code, inWords, test]: Wanted, { name }: Field, path: Path): boolean {
    if (!test(value)) refuse(path, code, `${name} must be ${inWords}, not ${kindOf(value)}`);
    return test(value);
  }

  function checkModel(model: Shape, values: Values, outer: Path): void {
    for (const field of fieldsOf(model, side)) {
      const [value, path] = [valueAt(values, field.name), [...outer, field.name]];
      // A transform may give a field another type on the wire, and a condition may switch its type off.
      const isTransformed = (side === 'request' ? field.toClass : field.toPlain).length > 0;
      if (field.computed || (value === null && field.nullable)) continue;
      if (value === undefined) {
        if (field.required && !(isTransformed && field.exposed)) refuse(path, 'required', `${field.name} is required`);
      } else if (isTransformed || field.conditions.length > 0) {
        continue;
      } else if (!field.list) {
        checkItem(field, value, path);
      } else if (fits(value, aList, field, path) && Array.isArray(value)) {
        value.forEach((item, index) => checkItem(field, item, [...path, index]));
      }
    }
  }

  function checkItem(field: Field, item: unknown, path: Path): void {
    if (field.values?.some((listed) => listed === item)) return;
    if (!fits(item, wanted[field.type.kind], field, path) || !isValues(item)) return;
    const model = shapeOfItem(field.type, item);
    if (model !== undefined) checkModel(model, item, path);
  }

  checkModel(shape, data, []);
  return errors;
}
