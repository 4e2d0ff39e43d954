import type { Class } from '../shapes/class.js';
import type { Runtime } from './runtime.js';

/** `api.render`. The version is exact and may be retired: whoever stored it is still owed that shape. */
export function render({ history }: Runtime, model: Class, value: unknown, version: string): unknown {
  if (history.versions.some((known) => known.version === version)) return history.render(model, value, version);
  const known = history.versions.map((other) => other.version).join(', ');
  throw new RangeError(`render(${model.name}) was given the version ${JSON.stringify(version)}. Give one of ${known}.`);
}
