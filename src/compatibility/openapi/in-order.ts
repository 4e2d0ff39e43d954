import type { DescribedMessage } from '../../dispatch/api-description.js';
import type { DocsOptions } from './docs-options.js';

export function groupOf({ declaration }: DescribedMessage): string {
  return declaration.group ?? 'Messages';
}

/** Messages by group, as the author orders them and else by name; never by the order of registration. */
export function inOrder(
  messages: readonly DescribedMessage[],
  { groups = {}, order = [] }: DocsOptions,
): DescribedMessage[] {
  const headings = Object.keys(groups);
  const rank = <T>(list: readonly T[], item: T): number => (list.includes(item) ? list.indexOf(item) : list.length);
  const byText = (one: string, other: string): number => Number(one > other) - Number(one < other);
  return messages.toSorted(
    (one, other) =>
      rank(headings, groupOf(one)) - rank(headings, groupOf(other)) ||
      byText(groupOf(one), groupOf(other)) ||
      rank(order, one.message) - rank(order, other.message) ||
      byText(one.declaration.name, other.declaration.name) ||
      byText(JSON.stringify(one.audiences ?? []), JSON.stringify(other.audiences ?? [])),
  );
}
