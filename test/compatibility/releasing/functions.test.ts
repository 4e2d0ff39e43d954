import { describe, expect, it } from 'vitest';
import { Project } from './project.js';

const send = (fields: string): string => `@Message('Send') export class Send { ${fields} }`;
const validator = (test: string, options = ''): string =>
  `@ValidateBy({ name: 'own', ${options} validator: { validate: (v, args) => ${test} } })`;
const conditional = (test: string): string =>
  send(`@IsInt() cost!: number; @IsString() land!: string; @ValidateIf((o) => ${test}) @IsString() x?: string;`);

describe("check of authors' functions", () => {
  it.each([
    ['@IsInt() @Min(0)', 'v % 2 === 0', 'v % 4 === 0', "Its validator 'own' accepted 2, and now refuses it."],
    ['@IsString()', '/^[a-z]+$/.test(v)', '/^[a-z]+$/i.test(v)', `refused "A", and now accepts it.`],
    [`@IsIn(['x', 'y'])`, `v !== 'x'`, 'true', `refused "x"`],
    ['@IsDate() @Type(() => Date)', 'v < new Date()', 'v > new Date()', 'accepted "1900-01-01'],
  ])('notices other logic in a validator beside %s', (rules, before, after, text) => {
    const project = Project.frozen(send(`${rules} ${validator(before)} x: any;`));
    expect(project.check().findings).toEqual([]);
    expect(project.edit(before, after).check().text).toContain(text);
  });

  it('notices a limit in a validator class moved by one, and draft asks for the old validator', async () => {
    const project = Project.frozen(`
      @ValidatorConstraint({ name: 'small' }) export class Small { validate(v: number) { return v <= 737; } }
      ${send('@IsInt() @Validate(Small) x!: number;')}`);
    expect(project.edit('737', '738').check().text).toContain('refused 738, and now accepts it');
    expect((await project.draft()).text).toContain("Put back the validator 'small'");
  });

  it('passes over a rewritten validator that judges valid values as before', () => {
    const project = Project.frozen(send(`@IsInt() @Min(0) ${validator('v % 2 === 1')} x!: number;`));
    expect(project.edit('v % 2 === 1', '(v & 1) > 0').check().findings).toEqual([]);
  });

  it.each([
    ['is asynchronous', validator('process.exit(1)', 'async: true,')],
    ['gives a promise that rejects', validator(`Promise.reject(new Error('No database.'))`)],
    ['throws', validator('args.service.has(v)')],
  ])('records no verdict of a validator that %s', (_, rule) => {
    const project = Project.frozen(send(`@IsString() ${rule} x!: string;`));
    expect(project.read('contracts/released/1.0.0.json')).not.toContain('verdicts');
    expect(project.check().findings).toEqual([]);
  });

  it('lets a validator follow a renamed value', async () => {
    const project = Project.frozen(send(`@IsIn(['on', 'of']) ${validator(`v === 'of'`)} x!: string;`));
    await project.edit(`'of']`, `'off']`).edit(`=== 'of'`, `=== 'off'`).draft();
    expect(project.check().findings).toEqual([]);
  });

  it('lets a validator that reads a sibling follow its rename', async () => {
    const project = Project.frozen(
      send(`@IsInt() low!: number; @IsInt() ${validator('v > args.object.low')} x!: number;`),
    );
    await project.edit('low!', 'least!').edit('.low', '.least').draft();
    expect(project.check().findings).toEqual([]);
  });

  it.each([
    ['o.cost > 137', 'o.cost > 138', 'held with cost=138'],
    ['o.cost > 137', 'o.cost >= 137', 'did not hold with cost=137'],
    ['o.cost > 137', 'false', 'held with cost='],
    [`o.land === 'US'`, `o.land === 'CA'`, 'held with land="US"'],
    [`o.land !== 'US'`, `o.land !== 'US' && o.cost < 900`, 'held with cost='],
  ])('notices the condition %s becoming %s', (before, after, text) => {
    expect(Project.frozen(conditional(before)).edit(before, after).check().text).toContain(text);
  });

  it('passes over a condition whose limit moves into a constant', () => {
    const project = Project.frozen(`const most = 137; ${conditional('o.cost > 137')}`);
    expect(project.edit('> 137', '> most').check().findings).toEqual([]);
  });
});
