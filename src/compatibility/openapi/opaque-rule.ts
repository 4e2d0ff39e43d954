import type { Rule } from '../../shapes/rule.js';
import type { OpaqueRule } from './json-schema.js';

/** A rule as plain data that stays the same from run to run and from compiler to compiler. */
export function opaqueRule(rule: Rule): OpaqueRule {
  const constraints = rule.constraints.map((constraint) => plain(constraint, []));
  const given = constraints.slice(0, constraints.findLastIndex((constraint) => constraint !== null) + 1);
  return {
    // class-validator names an unnamed validator after its class, and a class's name is no part of a contract.
    rule: rule.name === rule.validatorClass.name ? 'custom' : rule.name,
    ...(given.length > 0 && { constraints: given }),
    ...(rule.when !== undefined && { conditional: true }),
  };
}

function plain(value: unknown, holders: readonly unknown[]): unknown {
  if (value === undefined || value === null) return null;
  if (typeof value === 'function') return '(function)';
  if (typeof value === 'bigint' || typeof value === 'symbol' || value instanceof RegExp) return value.toString();
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (typeof value !== 'object') return value;
  if (value instanceof Date) return value.toJSON();
  if (holders.includes(value)) return '(itself)';
  const inner = (item: unknown): unknown => plain(item, [...holders, value]);
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) return [...value].map(inner);
  // An instance may be a service, whose settings are not for publication.
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== null) return '(object)';
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  if (entries.length === 0) return null;
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, item]) => [key, inner(item)]));
}
