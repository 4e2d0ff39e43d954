import type { Route } from '../../shapes/route.js';
import { fieldsOf, isNested, type Field } from '../../shapes/shape.js';
import type { Edition } from '../../versions/edition.js';
import type { ComponentTable } from './component-table.js';
import type { JsonSchema } from './json-schema.js';

export interface RequestParts {
  readonly parameters: readonly JsonSchema[];
  readonly requestBody: JsonSchema | undefined;
}

/** A message's whole payload as the body. */
export function wholeBody({ request, name }: Edition, components: ComponentTable): RequestParts {
  const schema = components.reference(request, 'request', name);
  return { parameters: [], requestBody: bodyOf(schema, fieldsOf(request, 'request')) };
}

/** Spreads a payload over a route's path, query and body. `variables` are the path's parameters as it is written. */
export function requestOf(
  edition: Edition,
  route: Route,
  variables: readonly string[],
  components: ComponentTable,
): RequestParts {
  const fields = fieldsOf(edition.request, 'request');
  const parameter = (field: Field | undefined, name: string, place: string): JsonSchema => {
    const { description, ...schema } = field
      ? components.field(field, 'request', true)
      : { type: 'string', description: undefined };
    return { name, in: place, description, required: place === 'path' || field?.required, schema };
  };
  const inPath = variables.map((name, at) =>
    parameter(
      fields.find((field) => field.name === route.parameters[at]),
      name,
      'path',
    ),
  );
  const rest = fields.filter(({ name }) => !route.parameters.includes(name));
  if (rest.length === 0) return { parameters: inPath, requestBody: undefined };

  // A query cannot hold an object. Few clients can send a body with GET, so there only a required one calls for it.
  const isObject = ({ type }: Field): boolean => isNested(type) || type.kind === 'object';
  const usesQuery =
    (route.method === 'GET' && !rest.some((field) => isObject(field) && field.required)) ||
    (route.method === 'DELETE' && !rest.some(isObject));
  if (usesQuery) {
    const inQuery = rest.filter((field) => !isObject(field)).map((field) => parameter(field, field.name, 'query'));
    return { parameters: [...inPath, ...inQuery], requestBody: undefined };
  }
  if (inPath.length === 0) return wholeBody(edition, components);
  return { parameters: inPath, requestBody: bodyOf(components.object(rest, 'request'), rest) };
}

function bodyOf(schema: JsonSchema, fields: readonly Field[]): JsonSchema {
  return { required: fields.some(({ required }) => required), content: { 'application/json': { schema } } };
}
