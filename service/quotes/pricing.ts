import type { Line } from '../../contracts/line.js';

export function amountOf({ quantity, unitPrice }: Line): number {
  return quantity * unitPrice;
}

export function totalOf(lines: readonly Line[]): number {
  return lines.reduce((total, line) => total + amountOf(line), 0);
}
