import type { FrozenVersion } from './frozen-version.js';

/** The lists with one item a line, so that a message, a field or a sample is one line in a review. */
const rows = new Set(['messages', 'fields', 'behaviours', 'samples']);

export function printFrozen(frozen: FrozenVersion): string {
  return `${block(frozen, '')}\n`;
}

function block(value: unknown, indent: string, key = ''): string {
  if (typeof value !== 'object' || value === null || key === 'model') return row(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  if (isList && !rows.has(key) && typeof value[0] !== 'object') return row(value);
  const lines = Object.entries(value).map(([name, item]) => {
    if (!isList) return `${JSON.stringify(name)}: ${block(item, inner, name)}`;
    return rows.has(key) ? row(item) : block(item, inner);
  });
  const [open, close] = isList ? '[]' : '{}';
  return lines.length === 0 ? row(value) : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
}

function row(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(row).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${row(item)}`);
  return members.length === 0 ? '{}' : `{ ${members.join(', ')} }`;
}
