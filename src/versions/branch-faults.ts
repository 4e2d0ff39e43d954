import { modelsOf } from '../shapes/shape.js';
import type { DatedShape } from './shape-table.js';
import { stepFault } from './step.js';

/**
 * Finds a tag that was added to a branch's own enum but not to the union, which alone judges tags: older callers would
 * send and get the branch all the same. `roots` are the shapes that callers see.
 */
export function branchFaults(roots: readonly DatedShape[]): string[] {
  const faults: string[] = [];
  const shapes = new Set(roots);
  for (const shape of shapes) {
    for (const { name, type } of shape.fields) {
      for (const model of modelsOf(type)) shapes.add(model);
      if (type.kind !== 'union') continue;
      for (const { tag, model } of type.branches) {
        for (const { step } of model.timeline.between(model.state, Infinity)) {
          const { verb } = step;
          if (verb.kind !== 'valueAdded' || verb.field !== type.discriminator || verb.value !== tag) continue;
          const cause = `${JSON.stringify(tag)} is a branch of ${shape.name}.${name}, which older versions would still have.`;
          const remedy = `State it there: change(${shape.name}, ...).valueAdded('${name}', ${JSON.stringify(tag)}).`;
          faults.push(stepFault(step, `${cause} ${remedy}`));
        }
      }
    }
  }
  return faults;
}
