import { fieldDifferences, sameRule } from '../check/field-differences.js';
import type { FrozenField, FrozenModel, FrozenRule } from '../frozen/frozen-version.js';
import { decoratorOf, ruleCode } from '../frozen/rule-code.js';
import { isWritable, keyCode, quote, valueCode } from '../frozen/value-code.js';
import { call, flat, layout, object, width, type Code } from './layout.js';
import type { OldField, OldModels } from './proposal.js';
import type { Handwork, Scope } from './scope.js';

const scalarTypes: Record<string, readonly [type: string, named?: string]> = {
  string: ['string', 'String'],
  integer: ['number', 'Number'],
  number: ['number', 'Number'],
  boolean: ['boolean', 'Boolean'],
  date: ['Date', 'Date'],
  object: ['Record<string, unknown>'],
};

/** Writes the classes that hold old fields, and copies of the models inside them that no class stands for now. */
export class OldClasses {
  /** Each after those that it needs. */
  readonly written: string[] = [];
  readonly #copies = new Map<FrozenModel, string>();
  readonly #unfinished = new Set<string>();

  constructor(private readonly scope: Scope) {}

  /** Gives the class's name. */
  add(wanted: string, fields: readonly OldField[]): string {
    const name = this.#declare(wanted);
    this.#write(name, fields);
    return name;
  }

  /** Names are made of fields' names, which may hold anything. */
  #declare(wanted: string): string {
    return this.scope.declare(wanted.replace(/\P{ID_Continue}/gu, ''));
  }

  #write(name: string, fields: readonly OldField[]): void {
    this.#unfinished.add(name);
    const members = fields.map((field) => this.#member(field));
    const body = members.map((member, at) => {
      const isSetOff = at > 0 && `${members[at - 1]}${member}`.includes('\n');
      return `${isSetOff ? '\n' : ''}  ${member}\n`;
    });
    this.written.push(`class ${name} {${body.length > 0 ? '\n' : ''}${body.join('')}}`);
    this.#unfinished.delete(name);
  }

  #classFor(id: string, models: OldModels): string {
    const model = models.resolve(id);
    if (typeof model === 'function') return this.scope.classOf(model);
    let name = this.#copies.get(model);
    if (name === undefined) {
      this.#copies.set(model, (name = this.#declare(`Old${id.replace(/#\d+$/, '')}`)));
      this.#write(
        name,
        model.fields.map((frozen) => ({ frozen, models })),
      );
    }
    return name;
  }

  #member(old: OldField): string {
    const { frozen } = old;
    const handwork = this.#handwork(old);
    const stated = this.#decorators(old);
    // A field exists only if it has a decorator of the two libraries.
    const decorators = [...(stated.length > 0 ? stated : [`@${this.#validator('Allow')}()`]), ...handwork.decorators];
    const initial =
      frozen.default !== undefined && isWritable(frozen.default) ? valueCode(frozen.default) : handwork.initialiser;
    const mark = initial !== undefined ? '' : frozen.required ? '!' : '?';
    const property = `${keyCode(frozen.name)}${mark}: ${this.#type(old)}${initial === undefined ? '' : ` = ${initial}`};`;
    const line = [...decorators.map(flat), property].join(' ');
    if (line.length + 2 <= width && !line.includes('\n') && !property.startsWith('[')) return line;
    return [...decorators.map((one) => layout(one, '  ')), property].join('\n  ');
  }

  #decorators({ frozen, models }: OldField): Code[] {
    const { optional, rules = [], model, branches, unchecked, list, only } = frozen;
    const type = (target: string, ...options: Code[]): Code =>
      call(`@${this.#transformer('Type')}`, `() => ${target}`, ...options);
    const found: Code[] = optional ? [`@${this.#validator('IsOptional')}()`] : [];
    for (const rule of rules.filter(isPlain)) {
      found.push(ruleCode(rule).replace(/^@(\w+)/, (_, name: string) => `@${this.#validator(name)}`));
    }
    if ((model ?? branches) && !unchecked)
      found.push(`@${this.#validator('ValidateNested')}(${list ? '{ each: true }' : ''})`);
    if (model !== undefined) found.push(type(this.#classFor(model, models)));
    if (branches !== undefined) {
      const items = branches.map(
        ({ tag, model }) => `{ name: ${valueCode(tag)}, value: ${this.#classFor(model, models)} }`,
      );
      const property = `property: ${quote(frozen.discriminator ?? '')}`;
      const discriminator = object(
        [property, { open: 'subTypes: [', items, close: ']', isSpread: items.length > 1 }],
        'discriminator: ',
      );
      found.push(type('Object', object([discriminator, 'keepDiscriminatorProperty: true'])));
    }
    const named = frozen.typed && scalarTypes[frozen.type]?.[1];
    if (named) found.push(type(named));
    if (only)
      found.push(`@${this.#transformer('Exclude')}({ ${only === 'request' ? 'toPlainOnly' : 'toClassOnly'}: true })`);
    return found;
  }

  #type({ frozen, models }: OldField): string {
    const ids = frozen.branches?.map(({ model }) => model) ?? (frozen.model === undefined ? [] : [frozen.model]);
    // Decorator metadata would read a class that is still being declared.
    const classes = ids
      .map((id) => this.#classFor(id, models))
      .map((name) => (this.#unfinished.has(name) ? `Readonly<${name}>` : name));
    const values = frozen.values?.filter((value) => value !== null).map(valueCode) ?? [];
    const listed = [...new Set([...classes, ...values])];
    const items = listed.length > 0 && listed.join(' | ').length < 80 ? listed : classes;
    const item = items.length > 0 ? items.join(' | ') : (scalarTypes[frozen.type]?.[0] ?? 'unknown');
    const whole = !frozen.list ? item : items.length > 1 ? `(${item})[]` : `${item}[]`;
    return frozen.nullable && whole !== 'unknown' ? `${whole} | null` : whole;
  }

  /** Functions cannot be frozen. If today's field has the same ones they are copied; else each is a gap. */
  #handwork({ frozen, now, models }: OldField): Handwork {
    const parts = [
      ...(frozen.rules ?? []).filter((rule) => !isPlain(rule)).map(ruleCode),
      ...(frozen.condition ? ['the @ValidateIf'] : []),
      ...(frozen.transforms ? ['the @Transform'] : []),
      ...(frozen.default !== undefined && !isWritable(frozen.default) ? ['the initialiser'] : []),
    ];
    if (parts.length === 0) return { decorators: [], initialiser: undefined };
    const copied = now && hasSameHandwork(frozen, now.frozen) ? this.scope.handworkOf(now) : undefined;
    if (copied) return { ...copied, initialiser: frozen.default === undefined ? undefined : copied.initialiser };
    const todo = `@${this.scope.fromPackage('keelson/contracts', 'todo')}`;
    const decorators = parts.map(
      (part) => `${todo}(${quote(`Put back ${part} that this field had in ${models.version}.`)})`,
    );
    return { decorators, initialiser: undefined };
  }

  #validator(name: string): string {
    return this.scope.fromPackage('class-validator', name);
  }

  #transformer(name: string): string {
    return this.scope.fromPackage('class-transformer', name);
  }
}

function isPlain(rule: FrozenRule): boolean {
  return decoratorOf(rule) !== undefined && !rule.conditional && isWritable(rule.args ?? []);
}

function hasSameHandwork(old: FrozenField, now: FrozenField): boolean {
  const [olds = [], nows = []] = [old, now].map(({ rules = [] }) => rules.filter((rule) => !isPlain(rule)));
  const aspects = fieldDifferences(old, now, new Set(['request', 'response'])).map(({ aspect }) => aspect);
  return (
    olds.length === nows.length &&
    olds.every((rule) => nows.some((twin) => sameRule(rule, twin))) &&
    !aspects.includes('condition') &&
    !aspects.includes('transform') &&
    (old.default === undefined || isWritable(old.default) || !aspects.includes('default'))
  );
}
