import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import reference from '../../../service/api.js';
import { check } from '../../../src/compatibility/check/check.js';
import { Project } from './project.js';

const note = `@Message('Send') export class Send { @IsString() text!: string; }`;
const rename = `change(c.Send, 'Why.').renamed('text', 'body')`;

describe('release', () => {
  it("has frozen the reference API's four versions, which are as they were", () => {
    expect(check(reference)).toEqual({
      ok: true,
      frozen: ['1.0.0', '1.1.0', '2.0.0', '3.0.0'],
      unreleased: [],
      findings: [],
    });
  });

  it('writes the same bytes for the same api, and never again', () => {
    const [one, other] = [1, 2].map(() => new Project(note.replace('text', 'body')).addVersion('2.0.0', rename));
    const file = 'contracts/released/2.0.0.json';
    expect(one?.release().map(({ version }) => version)).toEqual(['1.0.0', '2.0.0']);
    other?.release();
    expect(one?.read(file)).toBe(other?.read(file));
    one?.write(file, `${one.read(file)}\n`);
    expect(one?.release()).toEqual([]);
    expect(one?.read(file)).toBe(`${other?.read(file)}\n`);
  });

  it.each([
    ['1.0.0', '1.1.0', '2.0.0'],
    ['1.0.0', '1.0.1', '2.0.0'],
    ['1.0.0', '1.1.0-beta.1', '2.0.0'],
    ['0.1.0', '0.1.1', '0.2.0'],
  ])('refuses a breaking change from %s to %s, and writes nothing', (first, next, wanted) => {
    const project = new Project(note.replace('text', 'body'), first).addVersion(next, rename);
    expect(() => project.release()).toThrow(
      new RegExp(`Version ${next} breaks callers of ${first}[^]*body[^]*Number it ${wanted}`),
    );
    expect(readdirSync(`${project.root}/contracts`)).toEqual(['api.ts']);
  });

  it.each([
    ['0.1.0', '0.2.0'],
    ['1.0.0', '2.0.0-beta.1'],
    ['1.0.0-beta.1', '1.0.0'],
  ])('allows one from %s to %s', (first, next) => {
    expect(new Project(note.replace('text', 'body'), first).addVersion(next, rename).release()).toHaveLength(2);
  });

  it('freezes nothing while check fails', () => {
    const project = Project.frozen(note).edit('text', 'body').addVersion('2.0.0', '');
    expect(() => project.release()).toThrow(/Send\.text[^]*Nothing was frozen/);
    expect(readdirSync(project.released)).toEqual(['1.0.0.json']);
  });
});
