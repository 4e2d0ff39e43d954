import type { DocsOptions } from '../compatibility/openapi/docs-options.js';
import { didYouMean } from '../shapes/closest.js';
import { declarationOf } from '../shapes/message.js';
import { isValues } from '../shapes/values.js';

const isText = (value: unknown): boolean => typeof value === 'string';

const demands: Record<keyof DocsOptions, readonly [string, (value: unknown) => boolean]> = {
  description: ['be a string', isText],
  groups: [
    "give each group's description, as in { Orders: 'Placing and refunding.' }",
    (groups) => isValues(groups) && Object.values(groups).every(isText),
  ],
  order: [
    'be a list of classes marked with @Message',
    // A lookup in a WeakMap takes any value.
    (order) => Array.isArray(order) && order.every((message) => declarationOf(message as never) !== undefined),
  ],
  license: [
    "be such as { name: 'MIT', url: 'https://opensource.org/license/mit' }",
    (license) => isValues(license) && isText(license.name) && (license.url === undefined || isText(license.url)),
  ],
  page: ['be true or false', (page) => typeof page === 'boolean'],
};

/** Every fault in `createApi`'s option `docs`, each with its remedy. */
export function docsFaults(docs: unknown): string[] {
  if (docs === undefined || docs === false) return [];
  if (!isValues(docs)) return [`createApi's option "docs" must be false, or an object such as { description: '...' }.`];
  const known = new Map(Object.entries(demands));
  return Object.entries(docs).flatMap(([name, value]) => {
    const [demand, holds] = known.get(name) ?? [];
    if (holds !== undefined)
      return value === undefined || holds(value) ? [] : `createApi's option "docs.${name}" must ${demand}.`;
    const remedy = didYouMean(name, known.keys()) || ` It has ${[...known.keys()].join(', ')}.`;
    return `createApi has no option "docs.${name}".${remedy}`;
  });
}
