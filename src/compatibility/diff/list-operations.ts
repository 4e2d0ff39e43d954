import { fieldsOf, listOf, objectOf, textOf, type JsonObject } from './json.js';
import type { OpenApiDocument } from './openapi-document.js';

/** An operation, with what it inherits from its path and document. */
export interface Operation {
  readonly name: string;
  /** What an operation of the other document must share to be the same one, best match first. */
  readonly keys: readonly string[];
  /** The names in its path's template, in order. */
  readonly variables: readonly string[];
  readonly source: JsonObject;
  readonly parameters: readonly unknown[];
  readonly security: unknown;
  /** Whether the server makes the call, as in a webhook. */
  readonly reversed: boolean;
}

const methods = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
const variable = /\{([^}]*)\}/g;

/** The operations of a document's paths and webhooks. */
export function listOperations(document: OpenApiDocument): Operation[] {
  const { paths, webhooks, security, servers } = document.root;
  const served = fieldsOf(paths).flatMap(([path, value]) => {
    const item = document.resolve(value);
    return operationsIn(item, path, false).map((operation) => {
      const template = operation.name.replace(variable, '{}');
      const base = basePath(operation.source.servers ?? item.servers ?? servers);
      return {
        ...operation,
        keys: [operation.name, template, template.replace(' ', () => ` ${base}`)],
        variables: [...path.matchAll(variable)].map(([, name = '']) => name),
        security: operation.security ?? security,
      };
    });
  });
  const hooks = Object.entries(objectOf(webhooks));
  return [...served, ...hooks.flatMap(([name, item]) => operationsIn(document.resolve(item), `webhook ${name}`, true))];
}

/** The operations of an operation's callbacks. A callback's name is only a label; its URL expression identifies it. */
export function listCallbacks(document: OpenApiDocument, { source, name, reversed }: Operation): Operation[] {
  return Object.values(objectOf(source.callbacks)).flatMap((value) => {
    const callback = document.resolve(value);
    const items = typeof callback.$ref === 'string' ? [[callback.$ref, callback] as const] : fieldsOf(callback);
    return items.flatMap(([url, item]) =>
      operationsIn(document.resolve(item), `callback ${url}`, !reversed).map((operation) => ({
        ...operation,
        name: `${operation.name} of ${name}`,
      })),
    );
  });
}

function operationsIn(item: JsonObject, label: string, reversed: boolean): Operation[] {
  const sources = methods
    .filter((method) => method in item)
    .map((method) => [method.toUpperCase(), item[method]] as const);
  // Operations behind a reference that leads nowhere are compared as one, by the reference's text.
  const hidden = item.$ref === undefined ? [] : [['*', { $ref: item.$ref }] as const];
  return [...sources, ...hidden].map(([method, value]) => {
    const [name, source] = [`${method} ${label}`, objectOf(value)];
    const parameters = [...listOf(item.parameters), ...listOf(source.parameters)];
    return { name, keys: [name], variables: [], source, parameters, security: source.security, reversed };
  });
}

function basePath(servers: unknown): string {
  const url = textOf(objectOf(listOf(servers)[0]).url) ?? '';
  return url.replace(/^([^/]*:)?\/\/[^/]*/, '').replace(/\/$/, '');
}
