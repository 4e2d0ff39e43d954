import * as validator from 'class-validator';
import { format } from 'prettier';
import { describe, expect, it } from 'vitest';
import { builtInRules } from '../../../src/shapes/built-in-rules.js';
import { Project, withImports } from './project.js';

const shop = `
export class Address { @IsString() @Length(1, 20) zip!: string; @IsIn(['home', 'work']) use!: string; }
export class Customer { @IsString() name!: string; @ValidateNested() @Type(() => Address) address!: Address; }
@Message('PutCustomer', { route: 'PUT /customers/{id}' })
export class PutCustomer {
  static readonly returns = Customer;
  @IsString() id!: string;
  @ValidateNested() @Type(() => Address) address!: Address;
}
`;
const send = (fields: string): string => `@Message('Send') export class Send { @IsInt() n!: number;\n${fields}\n}`;
const pretty = (text: string): Promise<string> =>
  format(text, { parser: 'typescript', singleQuote: true, printWidth: 120 });

describe('draft', () => {
  it('writes a migration as an author would, and lists it', async () => {
    const project = Project.frozen(shop).edit('zip', 'postalCode').edit('20', '10').edit("'work'", "'office'");
    const { text } = await project.draft();
    expect(text.replace(/\d{4}-\d\d-\d\d/, 'TODAY')).toBe(`import { IsString, Length } from 'class-validator';
import { change, version } from 'keelson/contracts';
import { Address } from '../contracts/api.js';

class OldAddressPostalCode {
  @IsString() @Length(1, 20) postalCode!: string;
}

export default version('2.0.0', { released: 'TODAY' }, [
  change(Address, 'Address changed in several ways.')
    .renamed('zip', 'postalCode')
    .replaced(OldAddressPostalCode, ['postalCode'], { tightened: true })
    .valueRenamed('use', 'work', 'office'),
]);
`);
    expect(project.read('migrations/index.ts')).toBe(
      `import first from './1.0.0.js';\nimport v2_0_0 from './2.0.0.js';\n\nexport default [first, v2_0_0];\n`,
    );
    project.expectSound();
  });

  it.each([
    ['1.2.3', '@IsOptional() @IsInt() more?: number;', '1.3.0'],
    ['1.2.3', '@IsInt() more!: number;', '2.0.0'],
    ['0.2.3', '@IsOptional() @IsInt() more?: number;', '0.2.4'],
    ['0.2.3', '@IsInt() more!: number;', '0.3.0'],
  ])('numbers the version after %s with %s as %s', async (first, field, expected) => {
    const project = Project.frozen(send(''), first);
    project.contracts = send(field);
    expect((await project.draft()).version).toBe(expected);
  });

  it('refuses a version that is released or comes too early, and has nothing to write without an edit', async () => {
    const project = Project.frozen(shop);
    await expect(project.draft({ version: '1.0.0' })).rejects.toThrow('never edited');
    await expect(project.draft({ version: '0.9.0' })).rejects.toThrow('would come before 1.0.0');
    expect((await project.draft()).files.size).toBe(0);
    await expect(new Project(shop).draft()).rejects.toThrow('keelson release');
  });

  it('takes no for an answer', async () => {
    const project = Project.frozen(send('@IsOptional() @IsInt() a?: number;')).edit(' a?', ' b?');
    const questions: string[] = [];
    const { text } = await project.draft({ ask: (question) => !questions.push(question) });
    expect(questions).toEqual([`Send: was 'a' renamed to 'b'?`]);
    expect(text).toContain(`.added('b').removed(OldSendA)`);
    project.expectSound();
  });

  it.each([
    ['a required request field', '@IsString() id!', '@IsInt() age!: number; @IsString() id!', 'default: todo('],
    ['a removed response field', '@IsString() name!: string;', '', 'down: todo('],
    ['a new value in responses', `'work'`, `'work', 'away'`, 'olderSee: todo('],
    ['another type', '@IsString() @Length(1, 20) zip', '@IsInt() zip', 'up: todo('],
    [
      'a split field',
      '@IsString() name!',
      '@IsString() givenName!: string; @IsString() familyName!',
      `['givenName', 'familyName']`,
    ],
  ])('marks the gap for %s, which startup refuses and a second draft leaves alone', async (_, from, to, gap) => {
    const project = Project.frozen(shop).edit(from, to);
    const { text } = await project.draft();
    expect(text).toContain(gap);
    expect(text).toBe(await pretty(text));
    expect(() => project.start()).toThrow(/todo\(\) at .*2\.0\.0\.ts:\d+/);
    expect(new Set(project.check().findings.map(({ kind }) => kind))).toEqual(new Set(['fault']));
    expect((await project.draft()).files.size).toBe(0);
  });

  it('adds to an unreleased version and keeps what was written by hand', async () => {
    const project = Project.frozen(shop).edit('@IsString() id!', '@IsInt() age!: number; @IsString() id!');
    await project.draft();
    const file = 'migrations/2.0.0.ts';
    project.edit(/todo\('.*'\)/, '18 /* by law */', file).edit('todo, ', '', file);
    project.write(file, project.read(file).replaceAll('\n', '\r\n'));
    project.edit('20', '9').edit('@IsString() id!', '@IsUUID() id!');
    const { text, version } = await project.draft();
    expect(version).toBe('2.0.0');
    expect(text).toContain('18 /* by law */');
    expect(text).not.toMatch(/[^\r]\n/);
    project.expectSound(text);
  });

  it('follows a field that is renamed twice before a release, and a route parameter', async () => {
    const project = Project.frozen(shop).edit('id!', 'key!').edit('{id}', '{key}');
    expect((await project.draft()).text).not.toContain('wasExposedAs');
    project.edit('key!', 'customerKey!').edit('{key}', '{customerKey}');
    project.expectSound((await project.draft()).text);
  });

  it('states a change at the base class, and exports what it must import', async () => {
    const project = Project.frozen(`
      abstract class Paged { @IsInt() size!: number; @IsOptional() @IsInt() skip?: number; }
      @Message('GetA') export class GetA extends Paged { @IsInt() a!: number; }
      @Message('GetB') export class GetB extends Paged { @IsInt() b!: number; }`);
    const { text } = await project.edit('size', 'pageSize').edit('@IsOptional() @IsInt() skip?: number;', '').draft();
    expect(text.match(/change\(\w+/g)).toEqual(['change(Paged']);
    expect(project.read('contracts/api.ts')).toContain('export abstract class Paged');
    project.expectSound(text);
  });

  it('writes copies of deleted models, recursive ones and unions too', async () => {
    const models = `
      export class Tree { @IsString() label!: string; @ValidateNested({ each: true }) @Type(() => Tree) twigs!: Tree[]; }
      export class Cash { @Equals('cash') method!: string; }`;
    const field = `@ValidateNested() @Type(() => Object, { discriminator: { property: 'method', subTypes: [{ name: 'cash', value: Cash }, { name: 'tree', value: Tree }] } }) x!: object;`;
    const project = Project.frozen(`${models}\n${send(field)}`);
    project.contracts = send('');
    const { text } = await project.draft();
    expect(text).toContain('class OldTree');
    expect(text).toBe(await pretty(text));
    project.expectSound(text);
  });

  it('follows a renamed discriminator, a new branch and a change behind a renamed field', async () => {
    const project = Project.frozen(`
      export class Cash { @Equals('cash') method!: string; @IsInt() coins!: number; }
      export class Gift { @Equals('gift') method!: string; }
      ${send(`@ValidateNested() @Type(() => Object, { discriminator: { property: 'method', subTypes: [{ name: 'cash', value: Cash }] } }) pay!: object;`)}`);
    project
      .edit(/method/g, 'kind')
      .edit('pay!', 'payment!')
      .edit('coins', 'coinCount')
      .edit('Cash }]', `Cash }, { name: 'gift', value: Gift }]`);
    project.expectSound((await project.draft()).text);
  });

  it('leaves a shared class alone when it takes the place of another', async () => {
    const project = Project.frozen(`
      export class Short { @MaxLength(5) text!: string; }
      export class Long { @MaxLength(9) text!: string; }
      ${send('@ValidateNested() @Type(() => Short) a!: object; @ValidateNested() @Type(() => Long) b!: object;')}`);
    const { text } = await project.edit('=> Short', '=> Long').draft();
    expect(text).toContain(`change(Send`);
    project.expectSound(text);
  });

  it('copies the functions that a field still has, and marks those that it has lost', async () => {
    const fields = `@Transform(trim) @ValidateIf((o) => o.n > 0) @MaxLength(5) a!: string;\n@Transform(trim) @IsString() b!: string;`;
    const project = Project.frozen(`export const trim = ({ value }) => value?.trim?.();\n${send(fields)}`);
    expect((await project.edit('5', '9').draft()).text).toContain(
      '@MaxLength(5) @Transform(trim) @ValidateIf((o) => o.n > 0) a?',
    );
    expect(project.check().findings).toEqual([]);
    await project.edit('@Transform(trim) @IsString()', '@IsString()').draft();
    expect(project.check().findings).toMatchObject([
      { kind: 'fault', text: expect.stringContaining('Put back the @Transform') },
    ]);
    expect((await project.draft()).files.size).toBe(0);
  });

  it('writes every built-in rule back as it was, for a value and for each item', async () => {
    const args: Record<string, string> = {
      Contains: `'a'`,
      NotContains: `'a'`,
      Length: '1, undefined',
      MinLength: '1',
      MaxLength: '9',
      Matches: String.raw`/^\/[a-z'"]\n$/iu`,
      IsByteLength: '1, 2',
      IsHash: `'md5'`,
      IsPassportNumber: `'US'`,
      IsDivisibleBy: '2',
      Min: '-1e21',
      Max: 'Infinity',
      MinDate: `new Date('2020-01-01')`,
      MaxDate: `new Date('2030-12-31T23:59:59.999Z')`,
      ArrayContains: '[1]',
      ArrayNotContains: '[1]',
      ArrayMinSize: '1',
      ArrayMaxSize: '2',
      Equals: `'a'`,
      NotEquals: 'null',
      IsIn: '[1, true]',
      IsNotIn: `['a']`,
      IsEnum: `{ A: 'a', B: 'b' }`,
      IsNumber: '{ maxDecimalPlaces: 2 }',
      IsUrl: '{ host_whitelist: [/a/] }',
      ArrayUnique: '',
    };
    const known = new Set([...builtInRules.keys(), 'length'].map((name) => name.toLowerCase()));
    const decorators = Object.entries(validator).filter(
      ([name]) => /^[A-Z][^_]*[a-z]/.test(name) && known.has(name.toLowerCase()) && name !== 'IsInstance',
    );
    expect(decorators.length).toBeGreaterThan(95);
    const fields = decorators.flatMap(([name, make]) => {
      const given =
        args[name] ??
        Array<string>((make as () => void).length - 1)
          .fill('undefined')
          .join();
      return [
        `@${name}(${given}) one${name}: unknown;`,
        `@${name}(${given}${given && ', '}{ each: true }) each${name}: unknown;`,
      ];
    });
    const project = Project.frozen(send(fields.join('\n')));
    project.contracts = send('');
    expect((await project.draft()).text).not.toContain('todo');
    expect(project.check().findings).toEqual([]);
  });

  it("keeps users' text as text", async () => {
    const odd = JSON.stringify(`'"\\\n\u2028*/\${x}); throw 1; //`);
    const project = Project.frozen(
      send(
        `@Expose({ name: ${odd} }) @IsIn([${odd}, 'b']) a: string = ${odd};\n@Expose({ name: 'constructor' }) @IsInt() b!: number;`,
      ),
    );
    project.contracts = send('');
    await project.draft();
    expect(project.check().findings).toEqual([]);
  });

  it("imports each class from its own file, in the project's style", async () => {
    const model = (field: string): string => withImports(`export class Item { @IsInt() ${field}!: number; }`);
    const project = new Project(
      `import { Item } from './a';\nimport { Item as Other } from './b';\n${send('@ValidateNested() @Type(() => Item) a!: Item; @ValidateNested() @Type(() => Other) b!: Other;')}`,
    );
    project.write('contracts/a.ts', model('x'));
    project.write('contracts/b.ts', model('y'));
    project.edit('1.0.0.js', '1.0.0', 'migrations/index.ts').release();
    project.write('contracts/a.ts', model('xx'));
    project.write('contracts/b.ts', model('yy'));
    const { text } = await project.draft();
    expect(text).toContain(`import { Item } from '../contracts/a';\nimport { Item as Item2 } from '../contracts/b';`);
    project.expectSound(text);
  });
});
