import { ProjectError } from '../../shapes/project-error.js';
import { canonical, isList, isObject, objectOf, type JsonObject } from './json.js';

/** An OpenAPI 3.0 or 3.1 document, and the references inside it. Nothing outside it is ever read. */
export class OpenApiDocument {
  readonly root: JsonObject;
  /** In 3.0, whatever stands beside a schema's `$ref` is ignored. */
  readonly ignoresRefSiblings: boolean;
  private anchors: Map<string, JsonObject | undefined> | undefined;

  constructor(data: unknown, name: string) {
    this.root = objectOf(data);
    const { openapi, swagger, paths } = this.root;
    const version = typeof openapi === 'string' ? openapi : canonical(openapi);
    if (swagger !== undefined) {
      throw new ProjectError([`${name}: This is Swagger 2.0. Convert it to OpenAPI 3.0 or 3.1 first.`]);
    }
    if (openapi === undefined && !isObject(paths)) {
      throw new ProjectError([`${name}: This is not an OpenAPI document: it has no "openapi" field.`]);
    }
    if (openapi !== undefined && !/^3(\.[01](\..*)?)?$/.test(version)) {
      throw new ProjectError([`${name}: This is OpenAPI ${version}. Only 3.0 and 3.1 can be compared.`]);
    }
    if (!isObject(paths ?? {})) {
      throw new ProjectError([`${name}: "paths" must be an object with one entry for each path.`]);
    }
    this.ignoresRefSiblings = /^3(\.0|$)/.test(version);
  }

  /** What a reference points at; `undefined` if that is outside the document or missing. */
  target(reference: string): unknown {
    if (!reference.startsWith('#/')) return this.anchored(reference);
    let value: unknown = this.root;
    for (const token of percentDecoded(reference).split('/').slice(1)) {
      const key = token.replaceAll('~1', '/').replaceAll('~0', '~');
      if (isList(value)) value = value[Number(key)];
      else value = isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined;
    }
    return value;
  }

  /** An object other than a schema, with its references followed. One that cannot be followed stays as `$ref`. */
  resolve(value: unknown): JsonObject {
    const followed = new Set<string>();
    let current = objectOf(value);
    while (typeof current.$ref === 'string' && !followed.has(current.$ref)) {
      const { $ref, ...siblings } = current;
      const target = this.target(current.$ref);
      if (!isObject(target)) break;
      followed.add(current.$ref);
      current = { ...siblings, ...target };
    }
    return current;
  }

  private anchored(reference: string): JsonObject | undefined {
    if (!this.anchors) {
      this.anchors = new Map();
      const values = new Set<unknown>([this.root]);
      for (const value of values) {
        if (typeof value !== 'object' || value === null) continue;
        for (const child of Object.values(value)) values.add(child);
        if (!isObject(value)) continue;
        const anchors = [value.$anchor, value.$dynamicAnchor].filter((anchor) => typeof anchor === 'string');
        const names = [...anchors.map((anchor) => `#${anchor}`), ...(typeof value.$id === 'string' ? [value.$id] : [])];
        // A name that two schemas claim leads nowhere, rather than to the wrong one.
        for (const name of new Set(names)) this.anchors.set(name, this.anchors.has(name) ? undefined : value);
      }
    }
    return this.anchors.get(reference);
  }
}

function percentDecoded(reference: string): string {
  try {
    return decodeURIComponent(reference);
  } catch {
    return reference;
  }
}
