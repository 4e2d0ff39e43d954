import { canonical, objectOf, textOf, type JsonObject } from './json.js';
import type { OpenApiDocument } from './openapi-document.js';

/** A parameter or a response's header, with its defaults filled in. */
export interface Parameter {
  readonly location: string;
  readonly name: string;
  readonly required: boolean;
  readonly style: string;
  readonly explode: boolean;
  readonly source: JsonObject;
}

/** Parameters by what identifies them on the wire. */
export type Parameters = ReadonlyMap<string, Parameter>;

/** Later declarations override earlier ones. A path's parameters are known by their position among its `variables`. */
export function listParameters(
  document: OpenApiDocument,
  declarations: readonly unknown[],
  variables: readonly string[] = [],
): Parameters {
  const undeclared = variables.map((name) => ({ in: 'path', name, schema: { type: 'string' } }));
  const parameters = new Map<string, Parameter>();
  for (const declaration of [...undeclared, ...declarations]) {
    const source = document.resolve(declaration);
    const location = textOf(source.in) ?? 'parameter';
    const name = textOf(source.name) ?? textOf(source.$ref) ?? canonical(source.name);
    const style = textOf(source.style) ?? (location === 'query' || location === 'cookie' ? 'form' : 'simple');
    const explode = typeof source.explode === 'boolean' ? source.explode : style === 'form' || style === 'deepObject';
    const position = location === 'path' ? variables.indexOf(name) : -1;
    const id = position >= 0 ? `{${position}}` : location === 'header' ? name.toLowerCase() : name;
    const required = position >= 0 || source.required === true;
    parameters.set(`${location} ${id}`, { location, name, required, style, explode, source });
  }
  return parameters;
}

/** A response's headers, as parameters. Its media types say what `Content-Type` is. */
export function listHeaders(document: OpenApiDocument, headers: unknown): Parameters {
  const named = Object.entries(objectOf(headers)).filter(([name]) => name.toLowerCase() !== 'content-type');
  const declarations = named.map(([name, header]) => ({ ...document.resolve(header), in: 'header', name }));
  return listParameters(document, declarations);
}
