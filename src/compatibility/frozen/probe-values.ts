import { compileRule } from '../../shapes/rule.js';
import { isNested, type Field } from '../../shapes/shape.js';

// A verdict is frozen beside its value, and only values that both sides tried are compared, so these lists may grow.
const wholes = [
  -1000, -1, 0, 1, 2, 3, 4, 5, 6, 7, 10, 12, 15, 20, 25, 50, 99, 100, 250, 500, 1000, 5000, 1e4, 1e5, 1e6,
];
const fractions = [-0.5, 0.001, 0.01, 0.1, 0.5, 19.99];
const words = ['', ' ', 'a', 'A', '1', 'ab', 'AB', 'abc', 'ABC', '1234', 'a b', ' a ', 'a-b', 'a_b', 'a.b', 'é', '<a>'];
const longer = ['abcdef', 'Abcdef12', 'Abcdef12!xyz', '0123456789', 'abcdefghij'.repeat(3)];
const formatted = ['ada@example.com', 'https://example.com/a', 'http://example.org', '2020-06-15', '+442079460000'];
const texts = [...words, ...longer, ...formatted];
const dates = ['1900-01-01', '1990-06-15', '2010-01-02', '2020-06-14', '2030-06-15', '2100-01-01'];

/**
 * Values to try an author's function on, which the field's built-in rules let through; for a list, its items.
 * `leads` are values that the function may single out.
 */
export function probeValues(field: Field, leads: readonly unknown[]): unknown[] {
  const tests = field.rules
    .filter(({ builtIn, each, when }) => builtIn && each === field.list && when === undefined)
    .map((rule) => compileRule({ ...rule, each: false }));
  return [...new Set(candidates(field, leads))].filter((value) => tests.every((test) => test(value)));
}

function candidates({ type, values, rules }: Field, leads: readonly unknown[]): readonly unknown[] {
  if (isNested(type) || type.kind === 'object') return [];
  if (values !== undefined) return values.filter((value) => value !== null);
  if (type.kind === 'boolean') return [true, false];
  if (type.kind === 'date') return dates.map((day) => new Date(day));
  const strings = [...texts, ...leads.filter((lead) => typeof lead === 'string')];
  if (type.kind === 'string') return strings;
  const bounds = rules.flatMap(({ name, constraints }) => (name === 'min' || name === 'max' ? constraints : []));
  const numbers = [...wholes, ...fractions, ...bounds, ...leads]
    .filter((value): value is number => Number.isFinite(value))
    .sort((one, other) => one - other);
  if (type.kind === 'any') return [...strings, ...numbers, true, false];
  return type.kind === 'integer' ? numbers.filter(Number.isInteger) : numbers;
}
