import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { apiFile, Project } from './project.js';

const shop = `
export class Address { @IsString() @Length(1, 20) zip!: string; }
export class Customer { @IsString() name!: string; @ValidateNested() @Type(() => Address) address!: Address; }
@Message('PutCustomer', { route: 'PUT /customers/{id}' })
export class PutCustomer {
  static readonly returns = Customer;
  @IsString() id!: string;
  @ValidateNested() @Type(() => Address) address!: Address;
}
@Message('GetCustomer') export class GetCustomer { static readonly returns = Customer; }
`;

const withField = (field: string): string =>
  `@Message('Send') export class Send { @IsIn(['a', 'b']) mode!: string; ${field} }`;

describe('check', () => {
  it('tells one cause once, with its versions, messages and field, and the change to write', () => {
    const project = new Project(shop.replace('zip', 'postalCode'));
    project.addVersion('2.0.0', `change(c.Address, 'Why.').renamed('zip', 'postalCode')`).release();
    const { findings } = project.edit('20', '10').check();
    expect(findings).toMatchObject([
      {
        kind: 'field',
        versions: ['1.0.0', '2.0.0'],
        messages: ['GetCustomer', 'PutCustomer'],
        model: 'Address',
        field: 'postalCode',
        text: 'It had @Length(1, 20), and now has @Length(1, 10).',
        change: expect.stringContaining(`.replaced(OldAddressPostalCode, ['postalCode'], { tightened: true })`),
      },
    ]);
  });

  it('explains an edit that keeps the api from starting, and draft mends it', async () => {
    const project = new Project(shop.replace('zip', 'postalCode'));
    project.addVersion('2.0.0', `change(c.Address, 'Why.').renamed('zip', 'postalCode')`).release();
    const { findings } = project.edit('postalCode', 'postcode').check();
    expect(findings.map(({ kind }) => kind)).toEqual(['field', 'fault']);
    expect(findings[0]).toMatchObject({ versions: ['1.0.0', '2.0.0'], field: 'postalCode' });
    await project.draft();
    project.expectSound();
  });

  it.each([
    ['a pattern', '@Matches(/^a+$/) x!: string;', '@Matches(/^a+$/i) x!: string;'],
    ['an option', '@IsEmail() x!: string;', '@IsEmail({ require_tld: false }) x!: string;'],
    ['a date', `@MinDate(new Date('2020-01-01')) x!: Date;`, `@MinDate(new Date('2020-01-02')) x!: Date;`],
    ['a default', '@IsInt() x = 1;', '@IsInt() x = 2;'],
    ['null', '@IsInt() x = 1;', '@IsOptional() @IsInt() x = 1;'],
    ['whether it travels', '@IsInt() x!: number;', '@Exclude() @IsInt() x!: number;'],
    ['a list', '@IsInt() x!: number;', '@IsInt({ each: true }) x!: number[];'],
    [
      'a transform',
      '@Transform(({ value }) => value.trim()) @IsString() x!: string;',
      '@Transform(({ value }) => value.trimEnd()) @IsString() x!: string;',
    ],
    [
      'a condition',
      `@ValidateIf((o) => o.mode === 'a') @IsInt() x?: number;`,
      `@ValidateIf((o) => o.mode === 'b') @IsInt() x?: number;`,
    ],
    ['an exposed name', '@IsInt() x!: number;', `@Expose({ name: 'y' }) @IsInt() x!: number;`],
    [
      'a constraint',
      `@ValidateBy({ name: 'own', constraints: [1], validator: { validate: () => true } }) x: any;`,
      `@ValidateBy({ name: 'own', constraints: [2], validator: { validate: () => true } }) x: any;`,
    ],
  ])('notices a change of %s', (_, before, after) => {
    const project = Project.frozen(withField(before));
    expect(project.check().findings).toEqual([]);
    expect(project.edit(before, after).check().findings).toMatchObject([{ model: 'Send', field: 'x' }]);
  });

  it.each([
    ['an error text', '@IsEmail() x!: string;', `@IsEmail({}, { message: 'No.' }) x!: string;`],
    [
      'the order of options',
      `@IsUrl({ protocols: ['a', 'b'], require_tld: false }) x!: string;`,
      `@IsUrl({ require_tld: false, protocols: ['b', 'a'] }) x!: string;`,
    ],
    ['a property behind its wire name', '@IsInt() x!: number;', `@Expose({ name: 'x' }) @IsInt() y!: number;`],
    [
      'the text of a transform',
      '@Transform(({ value }) => value.trim()) @IsString() x!: string;',
      '@Transform((it) => it.value.trimEnd().trimStart()) @IsString() x!: string;',
    ],
    ['a default spelt out', '@IsUrl() x!: string;', '@IsUrl({ require_tld: true }) x!: string;'],
    ['a description', '@IsInt() x!: number;', `@Describe('A number.') @IsInt() x!: number;`],
  ])('passes over %s', (_, before, after) => {
    expect(Project.frozen(withField(before)).edit(before, after).check().findings).toEqual([]);
  });

  it('is steady on what depends on the clock or on chance', () => {
    const project = Project.frozen(
      withField(`
        @IsString() day = new Date().toISOString().slice(0, 10);
        @IsString() key = crypto.randomUUID();
        @IsBoolean() lucky = Math.random() < 0.5;
        @IsOptional() @MinDate(new Date()) after?: Date;
        @IsInt() limit = 20;`),
    );
    vi.useFakeTimers({ now: Date.now() + 400 * 86_400_000, toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    expect(project.check().findings).toEqual([]);
    expect(project.edit('20', '21').check().findings).toMatchObject([{ field: 'limit' }]);
  });

  it('lets a condition and a validator follow a sibling that a new version renames', async () => {
    const project = Project.frozen(
      withField(`
        @ValidateIf((o) => o.mode === 'a') @IsInt() x?: number;
        @ValidateBy({ name: 'unlike', constraints: ['mode'], validator: { validate: () => true } }) @IsString() y!: string;`),
    );
    project.edit('mode!', 'kind!').edit('o.mode', 'o.kind').edit(`['mode']`, `['kind']`);
    expect((await project.draft()).text).not.toContain('replaced');
    expect(project.check().findings).toEqual([]);
  });

  it.each([
    ['a new message', /$/, `@Message('GetMore') export class GetMore {}`, `.introduced()`],
    ['a deleted message', /@Message\('GetCustomer'\).*/, '', 'put back its class and its handler'],
    ['a route', '/customers/', '/clients/', `.wasExposedAs({ route: 'PUT /customers/{id}' })`],
    ['the spelling of a name', `'GetCustomer'`, `'getCustomer'`, `.wasExposedAs({ name: 'GetCustomer' })`],
    ['anonymous', `'GetCustomer'`, `'GetCustomer', { anonymous: true }`, 'It no longer needs credentials.'],
    ['a lost answer', '{ static readonly returns = Customer; }', '{}', 'It no longer has an answer.'],
  ])('reports %s', (_, from, to, expected) => {
    const { ok, text } = Project.frozen(shop).edit(from, to).check();
    expect(text).toContain(expected);
    expect(ok).toBe(false);
  });

  it("freezes tenants' messages", () => {
    const tenant = (name: string): string =>
      apiFile(`tenants: { ${name}: { plugins: [{ name: 'own', register: (host) => host.handle(own) }] } }`).replace(
        'export default',
        'const own = handlers.pop();\nexport default',
      );
    const project = new Project(shop);
    project.write('service/api.ts', tenant('acme'));
    project.release();
    project.write('service/api.ts', tenant('globex'));
    expect(project.check().text).toContain('It is gone for tenant acme.');
  });

  it.each([
    [`unknownFields: 'reject'`, `unknownFields was 'drop', and is now 'reject'.`],
    [`path: '/v'`, `The path was '/api', and is now '/v'.`],
    ['versionFrom: { query: false }', 'no longer read from the query api-version'],
    ['versionFrom: { pathPrefix: true }', 'Every frozen version is as it was released'],
  ])('judges the setting %s', (option, expected) => {
    const project = Project.frozen(shop);
    project.write('service/api.ts', apiFile(option));
    expect(project.check().text).toContain(expected);
  });

  describe('of released changes', () => {
    function released(): Project {
      const project = new Project(`
        export class Item {
          @IsString() first!: string; @IsString() last!: string; @IsInt() cents!: number;
          @IsInt() width!: number; @IsInt() height!: number;
          @IsIn(['open', 'shut', 'ajar']) state!: string; @IsInt() rank!: number; @IsString() key!: string;
        }
        @Message('Send') export class Send { static readonly returns = Item; @ValidateNested() @Type(() => Item) item!: Item; }`);
      const changes = `change(c.Item, 'Why.')
        .replaced(Name, ['first', 'last'], {
          up: ({ name }) => ({ first: name.slice(0, name.lastIndexOf(' ') + 1), last: name.slice(name.lastIndexOf(' ') + 1) }),
          down: ({ first, last }) => ({ name: first + last }),
        })
        .replaced(Price, ['cents'], { up: ({ price }) => ({ cents: Math.round(price * 100) }), down: ({ cents }) => ({ price: cents / 100 }) })
        .renamed('w', 'width').renamed('h', 'height')
        .valueAdded('state', 'ajar', { olderSee: 'open' })
        .added('rank', { default: 1 }).added('key', { default: () => crypto.randomUUID() }), behaviour('Why.')`;
      project.addVersion(
        '2.0.0',
        changes,
        'class Name { @IsString() name!: string; }\nclass Price { @IsNumber() @Min(0) @Max(9000) price!: number; }',
      );
      project.release();
      return project;
    }

    it.each([
      [
        'where a name is split',
        /lastIndexOf\(' '\) \+ 1\), last: name.slice\(name.lastIndexOf/,
        `indexOf(' ') + 1), last: name.slice(name.indexOf`,
        'first',
      ],
      ['rounding', 'Math.round', 'Math.floor', 'cents'],
      ['a down', 'first + last', 'last + first', 'name'],
      ['a default', 'default: 1', 'default: 2', 'rank'],
      ['a default that no longer varies', '() => crypto.randomUUID()', `'k'`, 'key'],
      ['olderSee', `olderSee: 'open'`, `olderSee: 'shut'`, 'state'],
      [
        'what a rename leads to',
        `'width').renamed('h', 'height'`,
        `'height').renamed('h', 'width'`,
        expect.any(String),
      ],
    ])('notices an edit to %s', (_, from, to, field) => {
      const { findings } = released().edit(from, to, 'migrations/2.0.0.ts').check();
      expect(findings[0]).toMatchObject({
        kind: 'conversion',
        versions: ['1.0.0'],
        messages: ['Send'],
        model: 'Item',
        field,
      });
    });

    it('keeps its samples passing as later versions rename what they hold', async () => {
      const project = released().edit('cents', 'centsDue').edit('first', 'firstName').edit('item!', 'items!');
      await project.draft();
      expect(project.check().findings).toEqual([]);
      expect(project.edit('Math.round', 'Math.floor', 'migrations/2.0.0.ts').check().findings).toMatchObject([
        { kind: 'conversion' },
      ]);
    });

    it('points to the migration when only older versions differ', () => {
      const project = released()
        .edit('9000', '8000', 'migrations/2.0.0.ts')
        .edit(`, behaviour('Why.')`, '', 'migrations/2.0.0.ts');
      expect(project.check().text).toMatch(
        /behaviours was 1[^]*Version 1.0.0, Item.price:[^]*The changes of 2.0.0 no longer lead back/,
      );
    });

    it('reports a frozen version that is not listed, and a file that is missing', () => {
      const project = released();
      rmSync(join(project.released, '1.0.0.json'));
      expect(project.check().text).toContain('1.0.0.json is missing');
      project.release();
      expect(project.edit(', v2_0_0]', ']', 'migrations/index.ts').check().text).toContain('no longer lists it');
    });
  });

  describe('of a frozen file', () => {
    const file = 'contracts/released/1.0.0.json';

    it('minds neither line endings nor a byte-order mark', () => {
      const project = Project.frozen(shop);
      const text = `\uFEFF${project.read(file).replaceAll('\n', '\r\n')}`;
      for (const encoding of ['utf8', 'utf16le'] as const) {
        project.write(file, Buffer.from(text, encoding));
        expect(project.check()).toMatchObject({ ok: true, frozen: ['1.0.0'] });
      }
    });

    it.each([
      ['"format": 1', '"format": 2', 'Upgrade keelson'],
      ['"format": 1,', '', 'no format number'],
      ['"format"', '<<<<<<< HEAD', 'not valid JSON'],
      ['"version": "1.0.0"', '"version": "1.0.1"', 'holds version "1.0.1"'],
      ['"request": "GetCustomer"', '"request": "Nothing"', 'damaged at /messages/0/request'],
    ])('names it if %s became %s', (from, to, cause) => {
      expect(() => Project.frozen(shop).edit(from, to, file).check()).toThrow(
        new RegExp(`1\\.0\\.0\\.json: .*${cause}`),
      );
    });
  });
});
