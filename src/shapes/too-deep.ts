/** Whether objects and lists nest more than `limit` levels. A cycle does. */
export function isTooDeep(value: unknown, limit: number): boolean {
  if (typeof value !== 'object' || value === null || value instanceof Date) return false;
  if (limit <= 0) return true;
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  for (const item of items) {
    if (typeof item === 'object' && isTooDeep(item, limit - 1)) return true;
  }
  return false;
}
