import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { behaviour, change, createApi, Message, version } from 'keelson';
import { describe, expect, it } from 'vitest';
import { changelogOf } from '../../../src/compatibility/changelog/changelog-of.js';
import { printChangelog } from '../../../src/compatibility/changelog/print-changelog.js';
import { upgradeGuide } from '../../../src/compatibility/changelog/upgrade-guide.js';
import { publicMessages } from '../../../src/compatibility/openapi/public-messages.js';
import { describeApi } from '../../../src/dispatch/api-description.js';
import { dto, first, handlerOf, serve } from '../../shapes/dto.js';

const history = (...lists) => [
  first,
  ...lists.map((changes, at) => version(`${at + 2}.0.0`, { released: '2025-02-01' }, changes)),
];
const markdownOf = (description, messages = description.messages) =>
  printChangelog('Test', changelogOf(description, messages));
const text = (max = 5) => [v.IsString(), v.MaxLength(max)];
const same = (fields) => fields;

describe('the changelog', () => {
  const old = (fields) => dto(fields, { name: 'Old' });
  it.each([
    ['a required field added', { a: text() }, (c) => c.added('a', { default: '' }), 'breaking', 'compatible'],
    ['an optional field added', { a: [v.IsOptional(), ...text()] }, (c) => c.added('a'), 'compatible', 'compatible'],
    [
      'a field removed',
      {},
      (c) => c.removed(old({ a: text() }), { down: () => ({ a: '' }) }),
      'compatible',
      'breaking',
    ],
    ['a field renamed', { a: [v.IsOptional(), ...text()] }, (c) => c.renamed('b', 'a'), 'breaking', 'breaking'],
    ['a rule loosened', { a: text(9) }, (c) => c.replaced(old({ a: text() }), ['a']), 'compatible', 'breaking'],
    ['a rule tightened', { a: text(2) }, (c) => c.replaced(old({ a: text() }), ['a']), 'breaking', 'compatible'],
    [
      'a value converted',
      { a: text() },
      (c) => c.replaced(old({ a: text() }), ['a'], { up: same, down: same }),
      'breaking',
      'breaking',
    ],
    ['a value added', { a: [v.IsIn([1, 2])] }, (c) => c.valueAdded('a', 2, { olderSee: 1 }), 'compatible', 'breaking'],
    ['a value renamed', { a: [v.IsIn([1, 2])] }, (c) => c.valueRenamed('a', 3, 2), 'breaking', 'breaking'],
  ])('judges %s by the side that it travels on', (_, fields, state, ...expected) => {
    const kinds = ['request', 'response'].map((side) => {
      const model = dto(fields);
      const message = side === 'request' ? model : Object.assign(dto({}), { returns: model });
      const description = describeApi(serve(message, { versions: history([state(change(model, 'Why.'))]) }).api);
      const [entry] = changelogOf(description, description.messages)[0].entries;
      expect(entry.reaches).toMatchObject([{ name: 'Call', sides: [side] }]);
      return entry.kind;
    });
    expect(kinds).toEqual(expected);
  });

  it('tells of messages that move and leave', () => {
    const model = dto({});
    const moved = change(model, 'Plainer.').wasExposedAs({ name: 'Ring', route: 'GET /ring', status: 200 });
    const versions = history([moved], [change(model, 'Unused.').withdrawn()]);
    const markdown = markdownOf(describeApi(serve(model, { versions, message: { route: 'GET /call' } }).api));
    expect(markdown).toContain('- **Breaking:** Unused.\n  - `Call` is gone.');
    expect(markdown).toContain(
      '  - `Ring` is now called `Call`.\n  - `Call` moved from `GET /ring` to `GET /call`.\n  - `Call` answers with `204` instead of `200`.',
    );
  });

  it("says nothing of a tenant's own models to others", () => {
    const [Open, Secret] = ['Open', 'Secret'].map((name) => {
      const model = dto({ a: text() }, { name });
      Message(name)(model);
      return model;
    });
    const versions = history([
      change([Open, Secret], 'Shared.').renamed('b', 'a'),
      change(Secret, 'Private.').wasExposedAs({ status: 200 }),
    ]);
    const plugins = [{ name: 'own', register: (host) => host.handle(handlerOf(Secret)) }];
    const description = describeApi(
      createApi({ title: 'T', versions, handlers: [handlerOf(Open)], tenants: { one: { plugins } } }),
    );
    expect(markdownOf(description)).toMatch(/`Secret`[^]*Private/);
    expect(markdownOf(description, publicMessages(description))).toContain('Shared.');
    expect(markdownOf(description, publicMessages(description))).not.toMatch(/Secret|Private/);
  });

  it("keeps authors' text as text", () => {
    const model = dto({ a: text() });
    const versions = history([
      change(model, 'Why.').renamed('`b', 'a'),
      behaviour('<b>*Now*</b>\n\n# [x](y) snake_case'),
    ]);
    const markdown = markdownOf(describeApi(serve(model, { versions }).api));
    expect(markdown).toContain(String.raw`- **Behaviour:** \<b\>\*Now\*\</b\> # \[x\](y) snake_case`);
    expect(markdown).toContain('`` `b `` is now `a`');
  });
});

describe('the guide between two versions', () => {
  const Node = dto({ c: text(), next: [v.IsOptional(), v.ValidateNested(), Type(() => Node)] }, { name: 'Node' });
  const subTypes = [{ name: 'node', value: Node }];
  const model = dto({
    items: [v.ValidateNested({ each: true }), Type(() => Node)],
    either: [v.ValidateNested(), Type(() => Object, { discriminator: { property: 'kind', subTypes } })],
    kept: text(),
  });
  const passing = dto({ passing: [v.IsOptional(), ...text()] });
  const versions = history(
    [change(Node, 'First.').renamed('a', 'b'), change(model, 'Came.').added('passing'), behaviour('Faster.')],
    [change(Node, 'Second.').renamed('b', 'c'), change(model, 'Went.').removed(passing).renamed('list', 'items')],
  );
  const description = describeApi(serve(model, { versions }).api);
  const guide = (from, to) => upgradeGuide(description, description.messages, from, to);
  const moves = (from, to) =>
    guide(from, to).messages[0].fields.map(
      (move) => `${move.from[0]?.path} ${move.kind} ${move.to[0]?.path}: ${move.reasons}`,
    );

  it('gives the net change of each field, inside lists, unions and recursive models', () => {
    expect(moves('1.0.0', '3.0.0')).toEqual([
      'list renamed items: Went.',
      'list[].a renamed items[].c: First.,Second.',
      'either(node).a renamed either(node).c: First.,Second.',
      'either(node).next.a renamed either(node).next.c: First.,Second.',
    ]);
  });

  it('goes down as well as up', () => {
    expect(moves('2.0.0', '1.0.0')).toEqual(
      expect.arrayContaining(['list[].b renamed list[].a: First.', 'passing removed undefined: Came.']),
    );
  });

  it('lists the behaviours in between, and nothing for one version', () => {
    expect(guide('3.0.0', '1.0.0').behaviours).toEqual([{ version: '2.0.0', reason: 'Faster.' }]);
    expect(guide('2.0.0', '3.0.0').behaviours).toEqual([]);
    expect(guide('2.0.0', '2.0.0')).toEqual({ messages: [], behaviours: [] });
  });
});
