import type { MessageClass } from '../shapes/message.js';
import { modelsOf, travels, type Side } from '../shapes/shape.js';
import type { History } from './history.js';
import type { Step } from './step.js';
import type { Timeline } from './timeline.js';
import type { Timelines } from './timelines.js';
import { isAboutExposure } from './verb.js';

/** The sides of a message on which a step changes a model. A step about the message as a whole has none. */
function sidesReached(history: History, step: Step, message: MessageClass): Side[] {
  if (isAboutExposure(step.verb) || !existsAround(history, step, message)) return [];
  const { timelines } = history.models.shapes;
  return (['request', 'response'] as const).filter((side) => {
    const root = side === 'request' ? message : message.returns;
    return typeof root === 'function' && isInside(timelines, timelines.of(root), step, side);
  });
}

/** Whether callers of the message meet the step at all. */
export function reaches(history: History, step: Step, message: MessageClass): boolean {
  return history.exposuresOf(message).steps.includes(step) || sidesReached(history, step, message).length > 0;
}

function existsAround(history: History, step: Step, message: MessageClass): boolean {
  const exposures = history.exposures(message);
  if (exposures.has(step.version)) return true;
  const previous = history.versions[history.versions.findIndex(({ version }) => version === step.version) - 1];
  return previous !== undefined && exposures.has(previous.version);
}

function isInside(timelines: Timelines, root: Timeline, step: Step, side: Side): boolean {
  const inside = new Set([root]);
  for (const timeline of inside) {
    if (timeline.meets(step)) return true;
    // A `.was()` class inside another old class is its model all the same.
    inside.add(timelines.of(timelines.newestOf(timeline.model)));
    for (const field of timeline.fieldsAt(step.index)) {
      if (travels(field, side)) for (const inner of modelsOf(field.type)) inside.add(inner);
    }
  }
  return false;
}
