import { describe, expect, it } from 'vitest';
import { Project } from './project.js';
import { RandomApi } from './random-api.js';

const seeds = Array.from(
  { length: Number(process.env.SEEDS ?? 6) },
  (_, at) => at + Number(process.env.FIRST_SEED ?? 1),
);

describe('random edits to generated apis', () => {
  it.each(seeds)('are caught by check and mended by draft, release after release (seed %i)', async (seed) => {
    const api = new RandomApi(seed);
    const project = Project.frozen(api.source());
    for (let round = 0; round < 4; round++) {
      project.contracts = api.source({ disguised: true });
      expect(project.check().findings).toEqual([]);

      const edits = api.edit(1 + (round % 3));
      project.contracts = api.source();
      const caught = project.check();
      for (const { what, mark } of edits) expect(caught.text, what).toContain(mark);
      expect(caught.ok).toBe(false);

      const { text, obstacles } = await project.draft();
      const context = `${edits.map(({ what }) => what).join('\n')}\n${text}\n${api.source()}`;
      expect(obstacles, context).toEqual([]);
      expect(project.check().findings, context).toEqual([]);
      expect(project.release(), context).toHaveLength(1);
    }
    // Once is enough, as it goes through every version.
    project.expectSound();
  });

  it.each(seeds.slice(0, 4))('leave a gap that check refuses where only the author knows (seed %i)', async (seed) => {
    const api = new RandomApi(seed);
    const project = Project.frozen(api.source());
    const { what, mark } = api.editBeyondDraft();
    project.contracts = api.source();
    expect(project.check().text, what).toContain(mark);
    await project.draft();
    expect(project.check().text, what).toMatch(/todo\(\) at .*2\.0\.0\.ts:\d+/);
  });
});
