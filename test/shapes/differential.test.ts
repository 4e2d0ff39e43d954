import 'reflect-metadata';
import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { declaredModel } from '../../src/shapes/declared-model.js';
import { generatedCode } from '../../src/versions/generated/generated-code.js';
import { History } from '../../src/versions/history.js';
import { decorator, decorators, isAboutDates, steering } from './decorators.js';
import { dto, first, serve } from './dto.js';

const accepted = Object.values(decorators).map(([, value]) => value);
const odd = [
  undefined,
  null,
  '',
  ' ',
  'x',
  'X',
  '2',
  0,
  -1,
  2,
  1.005,
  6,
  true,
  [],
  ['x'],
  [1, 1],
  [null],
  {},
  { a: null },
];

function pointersOf(errors, model, at = '') {
  return errors.flatMap(({ property, constraints, children, target }) => {
    const field = Array.isArray(target)
      ? undefined
      : declaredModel(target.constructor).fields.find((one) => one.property === property);
    const pointer = `${at}/${field?.name ?? property}`;
    return [...(constraints ? [pointer] : []), ...pointersOf(children ?? [], model, pointer)];
  });
}

/** The faulty paths by the two libraries; `undefined` if they crash. */
async function stock(model, payload) {
  try {
    const instance = plainToInstance(model, structuredClone(payload));
    const errors = await v.validate(instance, { forbidUnknownValues: false });
    return { instance, pointers: pointersOf(errors, model).sort() };
  } catch {
    return undefined;
  }
}

/** Compares the verdicts, and says whether the payload was accepted. */
async function compare(model, call, sent, { sameValues = false } = {}) {
  const payload = JSON.parse(JSON.stringify(sent));
  const [theirs, ours] = [await stock(model, payload), await call(payload)];
  const context = JSON.stringify(payload);
  if (theirs === undefined) {
    expect(ours.status, context).toBe(400);
    return false;
  }
  expect(Object.keys(ours.codes).sort(), context).toEqual(theirs.pointers);
  expect(ours.status, context).toBe(theirs.pointers.length === 0 ? 204 : 400);
  if (ours.status === 204 && sameValues) expect(ours.received, context).toEqual(theirs.instance);
  await compareWays(model, payload, ours);
  return ours.status === 204;
}

const history = new History([first]);
const generated = generatedCode();
let quickAcceptances = 0;

/** A server tries generated code first and browsers have closures alone, so each is also asked without the other. */
async function compareWays(model, payload, served) {
  const edition = history.edition(model, '1.0.0');
  const options = { unknownFields: 'drop', maxErrors: 10_000 };
  const byClosures = await (async () => edition.decode({ body: payload }, options))().catch(({ errors }) => errors);
  expect(byClosures).toEqual(served.status === 204 ? served.received : served.errors);

  const quick = generated.readerOf(edition.request);
  if (quick === undefined || served.status !== 204) return;
  const mode = { side: 'request', checked: true, byProperty: false };
  expect(quick(payload, false)).toStrictEqual(history.models.readers.of(edition.request, mode)(payload, options));
  quickAcceptances += 1;
}

describe('each decorator of class-validator', () => {
  it('is known to this test', () => {
    const isClass = (value) => /^class\b/.test(String(value));
    const exported = Object.entries(v)
      .filter(([name, value]) => /^[A-Z]/.test(name) && typeof value === 'function' && !isClass(value))
      .map(([name]) => name);
    expect(exported.sort()).toEqual([...Object.keys(decorators), ...steering].sort());
  });

  it.each(Object.keys(decorators))('%s gives the stock verdict, alone, optional and on each item', async (name) => {
    const [, valid] = decorators[name];
    const type = () => (isAboutDates(name) ? [Type(() => Date)] : []);
    // The stock @Type(() => Date) reads anything that `new Date` does; the stricter reading has its own tests.
    const values = isAboutDates(name)
      ? [undefined, null, 'x', valid, '2025-06-01', '1999-01-01', '2999-01-01']
      : [...accepted, ...odd];
    const variants = [
      { fields: [decorator(name), ...type()], wrap: (value) => value },
      { fields: [v.IsOptional(), decorator(name), ...type()], wrap: (value) => value },
      { fields: [decorator(name, { each: true }), ...type()], wrap: (value) => [valid, value] },
    ];
    for (const { fields, wrap } of variants) {
      const model = dto({ value: fields });
      const call = serve(model);
      expect(declaredModel(model).fields[0].rules.map((rule) => rule.builtIn)).toEqual([true]);
      const verdicts = new Set();
      for (const value of values)
        verdicts.add(await compare(model, call, { value: wrap(value) }, { sameValues: true }));
      expect(verdicts.has(true)).toBe(true);
      // Nothing that is present and not null is undefined.
      expect(verdicts.has(false)).toBe(name !== 'IsDefined' || fields.length === 1);
    }
  });
});

@v.ValidatorConstraint({ name: 'isNotTaken', async: true })
class IsNotTaken {
  async validate(value) {
    await Promise.resolve();
    return value !== 'taken';
  }
}

const differsFrom = (sibling) =>
  v.ValidateBy({ name: 'differsFrom', validator: { validate: (value, args) => value !== args.object[sibling] } });

const scalarNames = Object.keys(decorators).filter((name) => !isAboutDates(name));
const common = fc.constantFrom('IsString', 'IsInt', 'Length', 'Min', 'IsEnum', 'IsNotEmpty', 'IsDefined');

const extras = fc.record({
  optional: fc.boolean(),
  conditional: fc.constantFrom(false, false, false, true),
  exposedAs: fc.constantFrom(false, false, false, true),
});

const { model: modelSpec } = fc.letrec((tie) => ({
  scalar: fc.record({
    kind: fc.constant('scalar'),
    rules: fc.array(fc.oneof(common, fc.constantFrom(...scalarNames)), { minLength: 1, maxLength: 2 }),
    twist: fc.constantFrom('', '', '', 'each', 'initial', 'trim', 'async', 'sibling', 'excluded', 'validateIf'),
    extras,
  }),
  nested: fc.record({
    kind: fc.constantFrom('model', 'list', 'union', 'self', 'unchecked'),
    models: fc.tuple(tie('model'), tie('model')),
    extras,
  }),
  field: fc.oneof({ maxDepth: 2, depthIdentifier: 'dto' }, { arbitrary: tie('scalar'), weight: 3 }, tie('nested')),
  model: fc.record({
    own: fc.array(tie('field'), { minLength: 1, maxLength: 3 }),
    inherited: fc.array(tie('scalar'), { maxLength: 2 }),
  }),
}));

/** A class from its description, with a function that makes payloads for it from a source of random numbers. */
function build(spec, tag = undefined) {
  const made = {};
  const part = (specs, prefix, base) => {
    const fields = specs.map((field, at) => buildField(field, `${prefix}${at}`, made));
    const initial = Object.fromEntries(
      fields.flatMap((field) => ('initial' in field ? [[field.property, field.initial]] : [])),
    );
    const declared = Object.fromEntries(fields.map((field) => [field.property, field.decorators]));
    return {
      fields,
      model: dto({ ...declared, flag: [v.Allow()], ...(tag && { kind: [v.Equals(tag)] }) }, { base, initial }),
    };
  };
  const base = part(spec.inherited, 'base', undefined);
  const own = part(spec.own, 'own', base.model);
  made.model = own.model;
  made.payload = (pick, depth = 0) => ({
    ...Object.fromEntries([...base.fields, ...own.fields].map((field) => [field.name, field.value(pick, depth)])),
    flag: pick([true, false]),
    ...(tag && { kind: tag }),
  });
  return made;
}

function buildField(spec, property, owner) {
  const { optional, conditional, exposedAs } = spec.extras;
  // With @Expose the stock mapping overwrites an initialiser with undefined; here an initialiser fills absence.
  const name = exposedAs && spec.twist !== 'initial' && spec.twist !== 'excluded' ? `wire${property}x` : property;
  const shared = [
    ...(optional || spec.kind === 'self' ? [v.IsOptional()] : []),
    ...(conditional ? [v.ValidateIf((model) => model.flag === true)] : []),
    ...(name === property ? [] : [Expose({ name })]),
  ];
  const field = spec.kind === 'scalar' ? scalarField(spec) : nestedField(spec, owner);
  return { ...field, property, name, decorators: [...shared, ...field.decorators] };
}

function scalarField({ rules, twist }) {
  const [, valid] = decorators[rules[0]];
  const options = { each: { each: true }, validateIf: { validateIf: (model) => model.flag === false } }[twist];
  const twists = {
    trim: [Transform(({ value }) => (typeof value === 'string' ? value.trim() : value))],
    async: [v.Validate(IsNotTaken)],
    sibling: [differsFrom('own0')],
    excluded: [Exclude()],
  };
  const item = (pick) => pick([...Array(12).fill(valid), 'taken', ' x ', pick(odd), pick(accepted)]);
  return {
    decorators: [...rules.map((name) => decorator(name, options)), ...(twists[twist] ?? [])],
    ...(twist === 'initial' && { initial: valid }),
    value: (pick) =>
      twist === 'each'
        ? pick([[], [item(pick)], [item(pick), item(pick)]])
        : pick([item(pick), item(pick), twist === 'initial' ? undefined : valid]),
  };
}

function nestedField({ kind, models, extras: { optional } }, owner) {
  const [one, other] = kind === 'union' ? [build(models[0], 'a'), build(models[1], 'b')] : [build(models[0])];
  const orBlank = (pick, make) => (optional && pick([true, false, false]) ? pick([undefined, null]) : make());
  const subTypes = [one, other].map((branch, at) => ({ name: 'ab'[at], value: branch?.model }));
  const union = { discriminator: { property: 'kind', subTypes }, keepDiscriminatorProperty: true };
  return {
    model: {
      decorators: [v.ValidateNested(), Type(() => one.model)],
      value: (pick) => orBlank(pick, () => one.payload(pick)),
    },
    unchecked: { decorators: [Type(() => one.model)], value: (pick) => orBlank(pick, () => one.payload(pick)) },
    list: {
      decorators: [v.ArrayMaxSize(2), v.ValidateNested({ each: true }), Type(() => one.model)],
      value: (pick) => orBlank(pick, () => Array.from({ length: pick([0, 1, 1, 2, 3]) }, () => one.payload(pick))),
    },
    union: {
      decorators: [v.ValidateNested(), Type(() => Object, union)],
      value: (pick) => orBlank(pick, () => pick([one, other]).payload(pick)),
    },
    self: {
      decorators: [v.ValidateNested(), Type(() => owner.model)],
      value: (pick, depth) => (depth < 2 && pick([true, false]) ? owner.payload(pick, depth + 1) : undefined),
    },
  }[kind];
}

describe('generated DTOs', () => {
  it('give the stock verdict and faulty paths on generated payloads', async () => {
    const verdicts = { true: 0, false: 0 };
    quickAcceptances = 0;
    await fc.assert(
      fc.asyncProperty(modelSpec, fc.infiniteStream(fc.nat()), async (spec, numbers) => {
        const { model, payload } = build(spec);
        const call = serve(model, { limits: { errors: 10_000 } });
        const pick = (choices) => choices[numbers.next().value % choices.length];
        for (let round = 0; round < 10; round++) verdicts[await compare(model, call, payload(pick))] += 1;
      }),
      { seed: 20261221, numRuns: 250 },
    );
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(300);
    expect(quickAcceptances).toBeGreaterThan(50);
  });
});
