import type { ApiDescription, DescribedMessage } from '../../dispatch/api-description.js';

/** The messages and routes that every caller has. */
export function publicMessages({ messages }: ApiDescription): DescribedMessage[] {
  return messages
    .filter(({ audiences }) => audiences === undefined)
    .map((one) => ({ ...one, extraRoutes: one.extraRoutes.filter(({ audience }) => audience === undefined) }));
}
