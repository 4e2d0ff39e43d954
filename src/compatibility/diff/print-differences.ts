import { printable } from '../printable.js';
import type { Difference } from './difference.js';

/** Differences as text for a terminal: the breaking ones first, by operation, and then a count. */
export function printDifferences(differences: readonly Difference[]): string {
  if (differences.length === 0) return 'No differences.';
  const breaking = differences.filter((difference) => difference.breaking);
  const compatible = differences.filter((difference) => !difference.breaking);
  const count = `${breaking.length} breaking, ${compatible.length} compatible.`;
  return [...section('Breaking', breaking), ...section('Compatible', compatible), count].map(printable).join('\n');
}

function section(title: string, differences: readonly Difference[]): string[] {
  const operations = new Map<string, string[]>();
  for (const { operation, side, place, field, text } of differences) {
    const where = [side === 'operation' ? '' : `${side} ${place}`.trim(), field].filter(Boolean).join(', ');
    const lines = operations.get(operation) ?? [`  ${operation}`];
    lines.push(`    ${where && `${where}: `}${text}`);
    operations.set(operation, lines);
  }
  return operations.size === 0 ? [] : [`${title}:`, ...[...operations.values()].flat(), ''];
}
