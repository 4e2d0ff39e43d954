import type { DescribedMessage } from '../../dispatch/api-description.js';
import { descriptionOf } from '../../shapes/describe.js';
import { entryOf } from '../../shapes/entry-of.js';
import type { Route } from '../../shapes/route.js';
import type { Edition } from '../../versions/edition.js';
import type { ComponentTable } from './component-table.js';
import { groupOf } from './in-order.js';
import type { JsonSchema } from './json-schema.js';
import { Names } from './names.js';
import type { Protocol } from './protocol.js';
import { requestOf, wholeBody, type RequestParts } from './request-of.js';

/** A message that the document's version has. */
export interface Offered {
  readonly described: DescribedMessage;
  readonly edition: Edition;
}

interface Surroundings {
  /** Where messages are served by name. */
  readonly endpoint: string;
  readonly deprecated: boolean;
  readonly protocol: Protocol;
  readonly components: ComponentTable;
}

interface PathItem {
  readonly route: Route;
  readonly operations: Map<string, JsonSchema[]>;
}

/** Each message's routes, then `POST {endpoint}/{Message}`. */
export function pathsOf(offered: readonly Offered[], around: Surroundings): Record<string, JsonSchema> {
  const items = new Map<string, PathItem>();
  // To OpenAPI, paths that differ only in their parameters' names are one, so the first spelling serves all.
  const itemFor = (route: Route): PathItem =>
    entryOf(items, route.path.replace(/\{[^}]*\}/g, '{}'), () => ({ route, operations: new Map() }));
  const add = (route: Route, operation: JsonSchema): void =>
    void entryOf(itemFor(route).operations, route.method.toLowerCase(), (): JsonSchema[] => []).push(operation);

  const ids = new Names();
  for (const [one, id] of offered.map((one) => [one, ids.take(one.edition.name)] as const)) {
    const { edition } = one;
    const byName: Route = { method: 'POST', path: `${around.endpoint}/${edition.name}`, parameters: [] };
    for (const route of routesOf(one)) {
      if (route.method === byName.method && route.path === byName.path) continue;
      const request = requestOf(edition, route, itemFor(route).route.parameters, around.components);
      add(route, operationOf(one, ids.take(`${id}ByRoute`), request, around));
    }
    add(byName, operationOf(one, id, wholeBody(edition, around.components), around));
  }
  return Object.fromEntries([...items.values()].map(({ route, operations }) => [route.path, pathItem(operations)]));
}

function routesOf({ described, edition }: Offered): Route[] {
  const extra = described.extraRoutes.flatMap(({ routes }) => routes.get(edition.version) ?? []);
  const textOf = ({ method, path }: Route): string => `${method} ${path}`;
  extra.sort((one, other) => (textOf(one) < textOf(other) ? -1 : 1));
  return [...new Map([edition.route ?? [], extra].flat().map((route) => [textOf(route), route])).values()];
}

/** Two tenants may each have their own message in one place. A document of all of them keeps both. */
function pathItem(operations: PathItem['operations']): JsonSchema {
  return Object.fromEntries(
    [...operations].map(([method, [first, ...others]]) => [
      method,
      others.length === 0 ? first : { ...first, 'x-keelson-alternatives': others },
    ]),
  );
}

function operationOf(
  { described, edition }: Offered,
  operationId: string,
  { parameters, requestBody }: RequestParts,
  { protocol, components, deprecated }: Surroundings,
): JsonSchema {
  const { summary = edition.name, anonymous } = described.declaration;
  const answer = edition.response && components.reference(edition.response, 'response');
  return {
    operationId,
    'x-keelson-message': edition.name,
    tags: [groupOf(described)],
    summary,
    description: descriptionOf(described.message)?.text,
    ...(deprecated && { deprecated }),
    security: protocol.security === undefined ? [] : [protocol.security, ...(anonymous ? [{}] : [])],
    parameters: [...parameters, ...protocol.parameters],
    requestBody,
    responses: {
      [edition.status]: {
        description: answer ? 'The answer.' : 'Done. There is no body.',
        headers: protocol.headers,
        content: answer && { 'application/json': { schema: answer } },
      },
      ...protocol.refusals,
    },
  };
}
