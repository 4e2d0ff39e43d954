import { ancestry, type Class } from '../../shapes/class.js';
import type { Obstacles } from './obstacles.js';
import type { Proposal } from './proposal.js';

/**
 * A change reaches every subclass, so none can give a field to a base class, or take one from it, and spare a subclass
 * that has had it all along. Such proposals become obstacles. `released` is each model's last released field names.
 */
export function withoutMoves(
  proposals: readonly Proposal[],
  released: ReadonlyMap<Class, () => readonly string[]>,
  obstacles: Obstacles,
): Proposal[] {
  return proposals.filter(({ model, names: [field], edits: [edit], text, versions, messages }) => {
    if (field === undefined || (edit?.kind !== 'added' && edit?.kind !== 'removed')) return true;
    const isTwin = (other: Proposal): boolean => other.names.includes(field) && other.edits[0]?.kind === edit.kind;
    const [keeper] =
      [...released].find(
        ([heir, names]) =>
          ancestry(heir).includes(model) &&
          !proposals.some((other) => other.model === heir && isTwin(other)) &&
          names().includes(field),
      ) ?? [];
    if (keeper === undefined) return true;
    const remedy =
      `A change to ${model.name} would reach ${keeper.name} too, which has the field before and after. Move the shared ` +
      `fields to a new base class, let ${model.name} and its subclasses extend that instead, and run "keelson draft".`;
    for (const version of versions) {
      obstacles.add(version, [...messages], { kind: 'field', model: model.name, field, text, remedy });
    }
    return false;
  });
}
