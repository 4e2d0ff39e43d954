import { describe, expect, it } from 'vitest';
import { Project } from './project.js';

const note = '@IsOptional() @IsString() note?: string;';
const messages = ['Person', 'Agent']
  .map((name) => `@Message('Get${name}') export class Get${name} { static readonly returns = ${name}; }`)
  .join('\n');

const inherited = (person: string, agent: string): string => `
  export class Person { @IsString() id!: string; ${person} }
  export class Agent extends Person { @IsString() desk!: string; ${agent} }
  ${messages}`;

const apart = (person: string): string => `
  export class Party { @IsString() id!: string; }
  export class Person extends Party { ${person} }
  export class Agent extends Party { @IsString() desk!: string; ${note} }
  ${messages}`;

describe('a field that moves between a subclass and a base class that callers meet', () => {
  it.each([
    ['up', '', note],
    ['down', note, ''],
  ])('%s gets a remedy that works, and no draft that would break the subclass', async (_, before, after) => {
    const project = Project.frozen(inherited(before, after));
    project.contracts = inherited(after, before);
    const { files, obstacles } = await project.draft();
    expect(files.size).toBe(0);
    expect(obstacles).toMatchObject([{ model: 'Person', field: 'note', remedy: expect.stringContaining('Agent') }]);
    expect(project.check().ok).toBe(false);

    project.contracts = apart(after);
    await project.draft();
    project.expectSound();
  });

  it('is drafted once if every class gains it', async () => {
    const project = Project.frozen(inherited('', ''));
    project.contracts = inherited(note, '');
    expect((await project.draft()).text).toContain(`change(Person, '"note" is new.').added('note')`);
    project.expectSound();
  });
});
