import { entryOf } from '../../shapes/entry-of.js';
import { parseInstant } from '../../shapes/instant.js';
import { isDeferred } from '../../shapes/reading/deferred-rules.js';
import { typeChecksOf } from '../../shapes/reading/field-reader.js';
import { argumentsOf, compileRule, searchesList, type Rule } from '../../shapes/rule.js';
import { isNested, modelsOf, type Field, type NestedType, type Shape } from '../../shapes/shape.js';
import { Text } from '../../shapes/text.js';
import type { QuickReader } from '../accelerator.js';
import { FunctionWriter } from './function-writer.js';

/** Generates readers for the common case: a valid payload, and no rule but built-in ones. */
export class QuickReaders {
  readonly #made = new WeakMap<Shape, QuickReader>();

  of(root: Shape): QuickReader | undefined {
    const inside = new Set([root]);
    for (const shape of inside) {
      if (!shape.fields.every(isPlain)) return undefined;
      for (const { type } of shape.fields) for (const model of modelsOf(type)) inside.add(model);
    }
    return this.#readerOf(root);
  }

  #readerOf(shape: Shape): QuickReader {
    return entryOf(this.#made, shape, () => {
      const out = new FunctionWriter();
      out.line('const data = {}; let found = 0;');
      for (const field of shape.fields) this.#writeField(out, field);
      // A stray key may be a misspelling or be refused, which is for the full reader to say.
      out.line(
        `if (strict || found < ${shape.fields.length}) { for (const _ in raw) found--; if (found !== 0) return; }`,
      );
      out.line('return data;');
      return out.compile<QuickReader>('raw, strict');
    });
  }

  #writeField(out: FunctionWriter, field: Field): void {
    const { type, initial } = field;
    const value = out.variable(out.get('raw', field.name));
    out.line(`if (${value} !== undefined) found++;`);
    out.line(`if (typeof ${value} === "object" && ${value} instanceof ${out.constant(Text)}) return;`);
    if (field.hasPlaceholder === true || (initial !== undefined && isNested(type))) {
      out.line(`if (${value} === undefined) return;`);
    } else if (initial !== undefined) {
      out.line(`if (${value} === undefined) ${value} = ${out.constant(initial)}(); else`);
    }
    out.line(field.optional ? `if (${value} !== undefined && ${value} !== null) {` : '{');
    if (type.kind === 'date') {
      out.line(`if (typeof ${value} !== "string" || !(${value} = ${out.constant(parseInstant)}(${value}))) return;`);
    }
    for (const rule of field.rules) out.line(`if (!${testOf(out, rule, value)}) return;`);
    for (const { passes } of typeChecksOf(field)) out.line(`if (!${out.constant(passes)}(${value})) return;`);
    if (!isNested(type)) {
      out.line(`if (Array.isArray(${value})) ${value} = ${value}.slice();`);
    } else if (field.list) {
      out.line(`if (!Array.isArray(${value})) return; const items = [];`);
      out.line(`for (let at = 0; at < ${value}.length; at++) { let item = ${value}[at];`);
      this.#writeModel(out, type, 'item');
      out.line(`items.push(item); } ${value} = items;`);
    } else {
      this.#writeModel(out, type, value);
    }
    out.line('}');
    out.set('data', field.name, value);
  }

  #writeModel(out: FunctionWriter, type: NestedType, value: string): void {
    const read = (shape: Shape): string => `${value} = ${out.lazy(() => this.#readerOf(shape))}(${value}, strict);`;
    out.line(`if (!${out.isModel(value)}) return;`);
    if (type.kind === 'model') {
      out.line(read(type.model));
    } else {
      out.line(`switch (${out.get(value, type.discriminator)}) {`);
      for (const { tag, model } of type.branches) out.line(`case ${out.constant(tag)}: ${read(model)} break;`);
      out.line('default: return; }');
    }
    out.line(`if (${value} === undefined) return;`);
  }
}

function isPlain(field: Field): boolean {
  return (
    field.inRequests &&
    field.toClass.length === 0 &&
    field.conditions.length === 0 &&
    !field.rules.some((rule) => isDeferred(field, rule)) &&
    (isNested(field.type) ? field.checksInside : !(field.type.kind === 'date' && field.list))
  );
}

function testOf(out: FunctionWriter, rule: Rule, value: string): string {
  if (rule.each || searchesList(rule)) return `${out.constant(compileRule(rule))}(${value})`;
  return `${out.constant(rule.validator())}.validate(${value}, ${out.constant(argumentsOf(rule, '', {}, undefined))})`;
}
