import type { Side } from '../../shapes/shape.js';
import type { Transition } from '../../versions/undo.js';

/**
 * Whether a function converts a field that keeps its name, as from dollars to cents. No schema shows that, yet a
 * caller who moves over unchanged gets other values.
 */
export function changesMeaning({ step, oldFields, newFields }: Transition<unknown>, side: Side): boolean {
  const { verb } = step;
  if (verb.kind !== 'replaced' && verb.kind !== 'was') return false;
  if ((side === 'request' ? verb.up : verb.down) === undefined) return false;
  const kept = oldFields.filter((old) => newFields.some(({ name }) => name === old.name)).length;
  // Where some fields come or go, the function is taken to be there for those.
  return kept > 0 && kept === oldFields.length && kept === newFields.length;
}
