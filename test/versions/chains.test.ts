import 'reflect-metadata';
import { Type } from 'class-transformer';
import * as v from 'class-validator';
import fc from 'fast-check';
import { change, version } from 'keelson';
import { expect, it } from 'vitest';
import { cachedConverters } from '../../src/versions/conversion/converters.js';
import { generateConverter } from '../../src/versions/generated/generate-converter.js';
import { History } from '../../src/versions/history.js';
import { dto, serve } from '../shapes/dto.js';

// The test keeps its own picture of an API: for each model, its fields by name. It edits that picture forwards, one
// random step at a time, and notes beside each step what the step does to one instance.

const beginning = () => ({
  Root: { n: { type: 'int' }, tree: { type: 'model', of: 'Node' }, parts: { type: 'union', list: true } },
  Node: {
    n: { type: 'int' },
    state: { type: 'enum', values: ['a', 'b'] },
    leaf: { type: 'model', of: 'Leaf', optional: true },
    children: { type: 'model', of: 'Node', list: true },
  },
  Leaf: {
    n: { type: 'int' },
    m: { type: 'int', optional: true },
    tags: { type: 'enum', values: ['x', 'y'], list: true },
  },
  Twig: { n: { type: 'int' }, back: { type: 'model', of: 'Node', optional: true } },
});
const branches = { leaf: 'Leaf', twig: 'Twig' };

function classOf(fields, classes, name) {
  const decoratorsOf = ({ type, of, values, list, optional }) => {
    const subTypes = () => Object.entries(branches).map(([tag, model]) => ({ name: tag, value: classes[model] }));
    const rules = {
      int: () => [v.IsInt()],
      enum: () => [v.IsIn(values, { each: list })],
      model: () => [v.ValidateNested({ each: list }), Type(() => classes[of])],
      union: () => [
        v.ValidateNested({ each: list }),
        Type(() => Object, {
          discriminator: { property: 'kind', subTypes: subTypes() },
          keepDiscriminatorProperty: true,
        }),
      ],
    }[type]();
    return optional ? [v.IsOptional(), ...rules] : rules;
  };
  return dto(Object.fromEntries(Object.entries(fields).map(([field, spec]) => [field, decoratorsOf(spec)])), { name });
}

const moved = (from, to) => (model) => {
  const { [from]: value, ...rest } = model;
  return from in model ? { ...rest, [to]: value } : rest;
};
const without = (name) => (model) => Object.fromEntries(Object.entries(model).filter(([key]) => key !== name));
const swapped = (name, from, to) => (model) => {
  const swap = (value) => (Array.isArray(value) ? value.map(swap) : value === from ? to : value);
  return name in model ? { ...model, [name]: swap(model[name]) } : model;
};

/** Each edits `fields`, and gives the verb with the plain functions for one instance; or nothing if it does not fit. */
const edits = {
  renamed(fields, name, fresh) {
    fields[fresh] = fields[name];
    delete fields[name];
    return { verb: (it) => it.renamed(name, fresh), up: moved(name, fresh), down: moved(fresh, name) };
  },
  added(fields, _, fresh) {
    fields[fresh] = { type: 'int' };
    return {
      verb: (it) => it.added(fresh, { default: 7 }),
      up: (model) => ({ ...model, [fresh]: 7 }),
      down: without(fresh),
    };
  },
  removed(fields, name) {
    const old = { [name]: fields[name] };
    if (old[name].type !== 'int') return undefined;
    delete fields[name];
    return {
      loses: true,
      verb: (it, make) => it.removed(make(old), { down: (rest) => ({ [name]: Object.keys(rest).length }) }),
      up: without(name),
      down: (model) => ({ ...model, [name]: Object.keys(without('kind')(model)).length }),
    };
  },
  restated(fields, name) {
    const old = { [name]: fields[name] };
    return { verb: (it, make) => it.replaced(make(old), [name]), up: (model) => model, down: (model) => model };
  },
  replaced(fields, name, fresh) {
    const old = { [name]: fields[name] };
    if (old[name].optional || old[name].type === 'enum') return undefined;
    const shift = (value, by) => (old[name].type === 'int' ? value + by : value);
    fields[fresh] = fields[name];
    delete fields[name];
    const up = (model) => ({ [fresh]: shift(model[name], 100) });
    const down = (model) => ({ [name]: shift(model[fresh], -100) });
    return {
      verb: (it, make) => it.replaced(make(old), [fresh], { up, down }),
      up: (model) => ({ ...without(name)(model), ...up(model) }),
      down: (model) => ({ ...without(fresh)(model), ...down(model) }),
    };
  },
  was(fields, name) {
    const old = structuredClone(fields);
    if (old[name].type !== 'int' || old[name].optional) return undefined;
    // It reads inside the nested models, to show that they are in this step's shape.
    const size = (model) => JSON.stringify(Object.values(without('kind')(without(name)(model)))).length;
    const up = (model) => ({ [name]: model[name] + size(model) });
    const down = (model) => ({ [name]: model[name] - size(model) });
    return {
      loses: true,
      verb: (it, make) => it.was(make(old), { up, down }),
      up: (model) => ({ ...model, ...up(model) }),
      down: (model) => ({ ...model, ...down(model) }),
    };
  },
  valueRenamed(fields, name, fresh, pick) {
    if (fields[name].type !== 'enum') return undefined;
    const from = pick(fields[name].values);
    // Spellings come back into use, which a fused table must get right.
    const to = ['a', 'b', 'x', 'y', fresh].find((value) => !fields[name].values.includes(value));
    fields[name] = { ...fields[name], values: fields[name].values.map((value) => (value === from ? to : value)) };
    return {
      verb: (it) => it.valueRenamed(name, from, to),
      up: swapped(name, from, to),
      down: swapped(name, to, from),
    };
  },
  valueAdded(fields, name, fresh, pick) {
    if (fields[name].type !== 'enum') return undefined;
    const olderSee = pick(fields[name].values);
    fields[name] = { ...fields[name], values: [...fields[name].values, fresh] };
    return {
      verb: (it) => it.valueAdded(name, fresh, { olderSee }),
      up: (model) => model,
      down: swapped(name, fresh, olderSee),
    };
  },
};

function grow(pick, length) {
  const pictures = [beginning()];
  const steps = [];
  while (steps.length < length) {
    const picture = structuredClone(pictures.at(-1));
    const model = pick(Object.keys(picture));
    const names = Object.keys(picture[model]);
    const step =
      names.length > 0 && edits[pick(Object.keys(edits))](picture[model], pick(names), `f${steps.length}`, pick);
    if (!step) continue;
    steps.push({ ...step, model });
    pictures.push(picture);
  }
  const classes = {};
  for (const name of ['Leaf', 'Twig', 'Node', 'Root']) classes[name] = classOf(pictures.at(-1)[name], classes, name);
  classes.Root.returns = classes.Root;
  const make = (fields) => classOf(fields, classes, 'Old');
  const versions = [version('1.0.0', { released: '2025-01-01' })];
  const states = [0];
  while (states.at(-1) < length) {
    const own = steps.slice(states.at(-1), states.at(-1) + pick([1, 2, 3]));
    const changes = own.map((step) => step.verb(change(classes[step.model], 'Why.'), make));
    versions.push(version(`${versions.length + 1}.0.0`, { released: '2025-01-01' }, changes));
    states.push(states.at(-1) + own.length);
  }
  return { pictures, steps, classes, versions, states };
}

function sample(picture, model, pick, depth = 0) {
  const item = ({ type, of, values }) => {
    const kind = pick(Object.keys(branches));
    if (type === 'union') return { kind, ...sample(picture, branches[kind], pick, depth + 1) };
    return type === 'model' ? sample(picture, of, pick, depth + 1) : pick(values ?? [0, 1, 25]);
  };
  const entries = Object.entries(picture[model]).flatMap(([name, spec]) => {
    if (spec.optional && (depth > 3 || pick([true, false]))) return pick([[], [[name, null]]]);
    return [[name, spec.list ? Array.from({ length: depth > 3 ? 0 : pick([0, 1, 2]) }, () => item(spec)) : item(spec)]];
  });
  return Object.fromEntries(entries);
}

/** One step on one payload: each instance of the model first, then what is inside it. */
function walk(value, model, step, direction, picture) {
  const converted = model === step.model ? step[direction](value) : value;
  const inside = (item, spec) => {
    if (item === null || (spec?.type !== 'model' && spec?.type !== 'union')) return item;
    if (Array.isArray(item)) return item.map((one) => inside(one, spec));
    return walk(item, spec.of ?? branches[item.kind], step, direction, picture);
  };
  return Object.fromEntries(
    Object.entries(converted).map(([name, item]) => [name, inside(item, picture[model][name])]),
  );
}

function stepByStep({ steps, pictures }, payload, from, to) {
  let value = payload;
  for (let at = from; at < to; at++) value = walk(value, 'Root', steps[at], 'up', pictures[at + 1]);
  for (let at = from; at > to; at--) value = walk(value, 'Root', steps[at - 1], 'down', pictures[at - 1]);
  return value;
}

const plain = (value) => JSON.parse(JSON.stringify(value));

it('converts generated chains of changes as a step-by-step converter does, and down undoes up', async () => {
  let roundTrips = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 12 }),
      fc.infiniteStream(fc.noBias(fc.nat())),
      async (length, numbers) => {
        const pick = (choices) => choices[numbers.next().value % choices.length];
        const chain = grow(pick, length);
        const { versions, states, pictures, classes, steps } = chain;
        const call = serve(classes.Root, { versions });
        const history = new History(versions);
        const { shapes, converterOf } = history.models;
        const generatedOf = cachedConverters(shapes, generateConverter);
        for (const [at, { version: name }] of versions.entries()) {
          const payload = sample(pictures[states[at]], 'Root', pick);
          const newest = stepByStep(chain, payload, states[at], length);
          const { status, received, body } = await call(payload, name);
          expect(status).toBe(200);
          expect(plain(received)).toStrictEqual(newest);
          expect(body).toStrictEqual(stepByStep(chain, newest, length, states[at]));
          if (!steps.slice(states[at]).some((step) => step.loses)) {
            expect(body).toStrictEqual(payload);
            roundTrips += Number(states[at] < length);
          }
          // A server falls back on closures if generated code throws, so each is also asked without the other.
          for (const converters of [converterOf, generatedOf]) {
            const [old, now] = [history.shape(classes.Root, name), shapes.of(classes.Root)];
            const up = converters(old, now, { side: 'request', input: 'data', output: 'instance' })(payload);
            expect(up).toStrictEqual(received);
            expect(converters(now, old, { side: 'response', input: 'object', output: 'wire' })(up)).toStrictEqual(body);
          }
          // What only the newest version can say, on the side that a client converts down.
          const answer = sample(pictures[length], 'Root', pick);
          expect(history.render(classes.Root, answer, name, 'request')).toStrictEqual(
            stepByStep(chain, answer, length, states[at]),
          );
        }
      },
    ),
    { seed: 20261221, numRuns: 150 },
  );
  expect(roundTrips).toBeGreaterThan(100);
});
