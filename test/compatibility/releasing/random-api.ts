import fc from 'fast-check';

interface Field {
  name: string;
  kind: 'string' | 'integer' | 'boolean' | 'date' | 'enum' | 'model' | 'union';
  optional: boolean;
  list: boolean;
  most: number;
  values: string[];
  targets: Model[];
  initial?: number;
}

interface Model {
  name: string;
  side: 'request' | 'response' | 'both';
  fields: Field[];
  base?: Model;
  message?: { name: string; path: string; status: number; returns: Model };
}

export interface Edit {
  readonly what: string;
  /** What check must mention. */
  readonly mark: string;
}

/** An api as data, which can be edited at random and printed as contracts. */
export class RandomApi {
  readonly #models: Model[] = [];
  readonly #draws: number[];
  #count = 0;

  constructor(seed: number) {
    this.#draws = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 4000 });
    const base = this.#model('Base', 'both', []);
    const [card, cash] = [this.#model('Card', 'both', []), this.#model('Cash', 'both', [])];
    const leaf = this.#model('Leaf', 'both', [], base);
    const node = this.#model('Node', 'both', [this.#field('model', [leaf]), this.#field('union', [card, cash])], base);
    node.fields.push({ ...this.#field('model', [node]), optional: true, list: false });
    const answer = this.#model('Answer', 'response', [this.#field('model', [node])]);
    this.#message('SendNode', [this.#field('model', [node])], answer);
    this.#message('GetLeaf', [], leaf);
  }

  /** Edits that need nothing written by hand, each on another model. */
  edit(count: number): Edit[] {
    const models = [...this.#models];
    const edits: Edit[] = [];
    while (edits.length < count) {
      const model = this.#pick(models);
      const edit = this.#edit(model);
      if (edit === undefined) continue;
      edits.push(edit);
      // A base class's fields are its heirs' too.
      for (const one of [...models])
        if (one === model || one === model.base || one.base === model) models.splice(models.indexOf(one), 1);
    }
    return edits;
  }

  editBeyondDraft(): Edit {
    const model = this.#pick(this.#models.filter(({ side }) => side === 'both'));
    const field = { ...this.#field('string'), optional: false };
    const way = this.#pick(['added', 'removed', 'retyped']);
    const [first = field] = model.fields;
    if (way === 'added') model.fields.push(field);
    else if (way === 'removed') model.fields.shift();
    else first.kind = 'date';
    return { what: `${way} in ${model.name}`, mark: (way === 'added' ? field : first).name };
  }

  /** `disguised` changes all that is no change: the order of fields, decorators and values, texts and class names. */
  source({ disguised = false } = {}): string {
    const turn = <T>(items: T[]): T[] => (disguised ? items.toReversed() : items);
    const own = (model: Model): string => (disguised ? `${model.name}Dto` : model.name);
    const decorators = ({ kind, optional, list, most, values, targets }: Field): string[] => {
      const options = [...(list ? ['each: true'] : []), ...(disguised ? ["message: 'No.'"] : [])].join(', ');
      const rule = (name: string, ...args: unknown[]): string =>
        `@${name}(${[...args, ...(options ? [`{ ${options} }`] : [])].join(', ')})`;
      const subTypes = turn(targets.map((one, at) => `{ name: '${values[at]}', value: ${own(one)} }`));
      const byKind = {
        string: [rule('IsString'), rule('MaxLength', most)],
        integer: [rule('IsInt'), rule('Min', 0), rule('Max', most)],
        boolean: [rule('IsBoolean')],
        date: [rule('IsDate'), '@Type(() => Date)'],
        enum: [rule('IsIn', JSON.stringify(turn(values)))],
        model: [rule('ValidateNested'), `@Type(() => ${targets.map(own).join()})`],
        union: [
          rule('ValidateNested'),
          `@Type(() => Object, { discriminator: { property: 'kind', subTypes: [${subTypes}] } })`,
        ],
      };
      return turn([...(optional ? ['@IsOptional()'] : []), ...(list ? ['@IsArray()'] : []), ...byKind[kind]]);
    };
    const classes = this.#models.map((model) => {
      const { message, base } = model;
      const fields = turn(model.fields).map(
        (one) => `  ${decorators(one).join(' ')} ${one.name}: unknown${one.initial ? ` = ${one.initial}` : ''};`,
      );
      return [
        ...(message
          ? [`@Message('${message.name}', { route: 'POST /${message.path}', status: ${message.status} })`]
          : []),
        `${disguised ? '' : 'export '}class ${own(model)} ${base ? `extends ${own(base)} ` : ''}{`,
        ...(message ? [`  static readonly returns = ${own(message.returns)};`] : []),
        ...fields,
        `}${disguised ? `\nexport { ${own(model)} as ${model.name} };` : ''}`,
      ].join('\n');
    });
    return `${classes.join('\n')}\n`;
  }

  #edit(model: Model): Edit | undefined {
    const { message, side } = model;
    // The first field stays, so that every model keeps one.
    const field = this.#pick(model.fields);
    const mark = field.name;
    const done = (what: string, shown = mark): Edit => ({ what: `${what}: ${model.name}.${mark}`, mark: shown });
    const isBounded = field.kind === 'string' || field.kind === 'integer';
    const way = this.#pick([...'rrabbbcdeefghijklmn']);
    if (way === 'r') return ((field.name = this.#name()), done('renamed'));
    if (way === 'a') {
      const added = { ...this.#field(), optional: side !== 'response' || this.#next(2) === 0 };
      return (model.fields.push(added), done('added', added.name));
    }
    if (
      way === 'b' &&
      field !== model.fields[0] &&
      (field.optional || side === 'request') &&
      field.targets.length === 0
    ) {
      return (model.fields.splice(model.fields.indexOf(field), 1), done('removed'));
    }
    if (way === 'c' && isBounded) return ((field.most += 5), done('loosened'));
    if (way === 'd' && isBounded && field.most > 12) return ((field.most -= 3), done('tightened'));
    if (way === 'e' && field.values.length > 0) return ((field.values[0] = this.#name()), done('value renamed'));
    if (way === 'f' && field.kind === 'enum' && side === 'request')
      return (field.values.push(this.#name()), done('value added'));
    if (way === 'g' && field.kind === 'enum' && side === 'response' && field.values.length > 1)
      return (field.values.pop(), done('value removed'));
    if (way === 'h' && field.kind === 'integer' && field.optional && !field.list)
      return ((field.initial = ((field.initial ?? 0) % 9) + 1), done('default'));
    if (way === 'i' && !field.optional && side === 'request') return ((field.optional = true), done('made optional'));
    if (way === 'j' && field.optional && side === 'response' && !field.initial)
      return ((field.optional = false), done('made required'));
    if (way === 'k' && message) return ((message.path = this.#name()), done('route', message.path));
    if (way === 'l' && message)
      return ((message.status = message.status === 200 ? 201 : 200), done('status', 'Its status'));
    if (way === 'm' && message) return ((message.name = `Send${this.#name()}`), done('message renamed', message.name));
    if (way === 'n' && message) return done('message added', this.#message(`Put${this.#name()}`, [], message.returns));
    return undefined;
  }

  #message(name: string, fields: Field[], returns: Model): string {
    this.#model(name, 'request', fields).message = { name, path: this.#name(), status: 200, returns };
    return name;
  }

  #model(name: string, side: Model['side'], fields: Field[], base?: Model): Model {
    const first = { ...this.#field('string'), optional: false };
    const model = { name, side, base, fields: [first, ...fields, this.#field(), this.#field(), this.#field()] };
    this.#models.push(model);
    return model;
  }

  #field(
    kind = this.#pick<Field['kind']>(['string', 'integer', 'integer', 'boolean', 'date', 'enum', 'enum']),
    targets: Model[] = [],
  ): Field {
    const values = kind === 'enum' || kind === 'union' ? [this.#name(), this.#name()] : [];
    return {
      name: this.#name(),
      kind,
      optional: this.#next(2) === 0,
      list: this.#next(5) === 0,
      most: 10 + this.#next(20),
      values,
      targets,
    };
  }

  #name(): string {
    return `${this.#pick(['size', 'note', 'owner', 'tag', 'level'])}${++this.#count}x`;
  }

  #pick<T>(items: readonly T[]): T {
    return items[this.#next(items.length)] as T;
  }

  #next(below: number): number {
    return (this.#draws.pop() ?? 0) % below;
  }
}
