import { canonical, isList, isObject, listOf, objectOf, textOf, type JsonObject } from '../json.js';
import type { OpenApiDocument } from '../openapi-document.js';
import { readKeyword } from './read-keyword.js';
import { anything, nothing, type Choice, type Schema } from './schema.js';

/** Reads a document's schemas, each once, into a graph that has a cycle wherever they are recursive. */
export class SchemaReader {
  private readonly schemas = new Map<JsonObject, Schema>();
  private readonly unread: [JsonObject, Schema][] = [];

  constructor(private readonly document: OpenApiDocument) {}

  read(source: unknown): Schema {
    const schema = this.schemaFor(source);
    // A work list, because a chain of references may be longer than the stack is deep.
    for (let next = this.unread.pop(); next; next = this.unread.pop()) Object.assign(next[1], this.convert(next[0]));
    return schema;
  }

  private readonly schemaFor = (source: unknown): Schema => {
    if (source === false) return nothing;
    if (source === true || source === undefined || source === null) return anything;
    if (!isObject(source)) return { unjudged: new Map([['schema', canonical(source)]]) };
    let schema = this.schemas.get(source);
    if (!schema) {
      this.schemas.set(source, (schema = {}));
      this.unread.push([source, schema]);
    }
    return schema;
  };

  private convert(source: JsonObject): Schema {
    if (this.document.ignoresRefSiblings && typeof source.$ref === 'string') return this.follow('$ref', source.$ref);
    const schema: Schema = {};
    const members: Schema[] = [];
    const unjudged = new Map<string, string>();
    for (const [keyword, value] of Object.entries(source)) {
      if (value === undefined) continue;
      const applied = this.membersFor(keyword, value, source);
      const read = applied ? {} : readKeyword(keyword, source, this.schemaFor);
      if (!read) unjudged.set(keyword, canonical(value));
      Object.assign(schema, read);
      members.push(...(applied ?? []));
    }
    if (unjudged.size > 0) schema.unjudged = unjudged;
    if (members.length === 0) return schema;
    // `nullable` beside a bare allOf is how 3.0 documents say "this model, or null".
    if (source.nullable === true && !schema.kinds) {
      const branches = [{ allOf: members }, { kinds: ['null'] }] satisfies Schema[];
      return { ...schema, allOf: [{ choice: { keyword: 'anyOf', branches } }] };
    }
    return { ...schema, allOf: members };
  }

  /** What a keyword applies to the value itself, or `undefined` if it is of another sort. */
  private membersFor(keyword: string, value: unknown, source: JsonObject): Schema[] | undefined {
    switch (keyword) {
      case '$ref':
      case '$dynamicRef':
        return typeof value === 'string' ? [this.follow(keyword, value)] : undefined;
      case 'allOf':
        return isList(value) ? value.map(this.schemaFor) : undefined;
      case 'anyOf':
      case 'oneOf':
        return isList(value) ? [{ choice: this.union(keyword, value, objectOf(source.discriminator)) }] : undefined;
      case 'discriminator':
        return source.oneOf || source.anyOf ? [] : [{ choice: this.inheritance(source) }];
      case 'not':
        return [{ not: this.schemaFor(value) }];
      case 'if':
        return [conditional('if', this.schemaFor(value), this.schemaFor(source.then), this.schemaFor(source.else))];
      case 'dependencies':
      case 'dependentRequired':
      case 'dependentSchemas':
        if (!isObject(value)) return undefined;
        return Object.entries(value).map(([name, needs]) => {
          const then = this.schemaFor(isList(needs) ? { required: needs } : needs);
          return conditional(`${keyword} of ${JSON.stringify(name)}`, { kinds: ['object'], required: [name] }, then);
        });
      default:
        return undefined;
    }
  }

  private follow(keyword: string, reference: string): Schema {
    const target = this.document.target(reference);
    if (target === undefined) return { unjudged: new Map([[keyword, canonical(reference)]]) };
    return { allOf: [this.schemaFor(target)] };
  }

  private union(keyword: string, sources: readonly unknown[], discriminator: JsonObject): Choice {
    const references = sources.map((source) => textOf(objectOf(source).$ref)).filter((text) => text !== undefined);
    return { keyword, branches: sources.map(this.schemaFor), ...this.discriminate(discriminator, references) };
  }

  /** A discriminator on a base model rules nothing out, but leads to the models that extend it. */
  private inheritance(base: JsonObject): Choice {
    const extendsBase = (member: unknown): boolean =>
      this.document.target(textOf(objectOf(member).$ref) ?? '') === base;
    const heirs = Object.entries(objectOf(objectOf(this.document.root.components).schemas))
      .filter(([, model]) => listOf(objectOf(model).allOf).some(extendsBase))
      .map(([name]) => `#/components/schemas/${name}`);
    return {
      keyword: 'discriminator',
      branches: [anything],
      ...this.discriminate(objectOf(base.discriminator), heirs),
    };
  }

  private discriminate(
    { propertyName, mapping }: JsonObject,
    models: readonly string[],
  ): Pick<Choice, 'discriminator'> {
    if (typeof propertyName !== 'string') return {};
    const references = new Map<string, string>();
    for (const [tag, name] of Object.entries(objectOf(mapping))) {
      if (typeof name === 'string') references.set(tag, /[#/]/.test(name) ? name : `#/components/schemas/${name}`);
    }
    // A model that the mapping leaves out is chosen by its component's name.
    const mapped = new Set(references.values());
    for (const reference of models) {
      const name = reference.slice(reference.lastIndexOf('/') + 1);
      if (!mapped.has(reference) && !references.has(name)) references.set(name, reference);
    }
    const tags = new Map([...references].map(([tag, reference]) => [tag, this.follow('$ref', reference)]));
    return { discriminator: { property: propertyName, tags } };
  }
}

function conditional(keyword: string, met: Schema, then: Schema, otherwise = anything): Schema {
  const unmet = { not: met };
  const branches = [{ allOf: [met, then] }, { allOf: [unmet, otherwise] }];
  return { choice: { keyword, branches, condition: { met, unmet, then, else: otherwise } } };
}
