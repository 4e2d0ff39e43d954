import { declaredModel } from '../shapes/declared-model.js';
import { declarationOf, type MessageClass } from '../shapes/message.js';
import { ProjectError } from '../shapes/project-error.js';
import type { History } from '../versions/history.js';

/** A client has no list of its messages, so it looks for faults in each one's contract when it is first sent. */
export function messageCheck(history: History): (message: MessageClass) => MessageClass {
  const sound = new WeakSet<MessageClass>();
  return (message) => {
    if (sound.has(message)) return message;
    if (typeof message !== 'function' || declarationOf(message) === undefined) {
      const given = typeof message === 'function' ? message.name : `A value of type ${typeof message}`;
      throw new TypeError(`${given} cannot be sent, as it is no class marked with @Message.`);
    }
    const faults = faultsOf(history, message);
    if (faults.length > 0) throw new ProjectError(faults);
    sound.add(message);
    return message;
  };
}

function faultsOf(history: History, message: MessageClass): string[] {
  if ('returns' in message && typeof message.returns !== 'function') {
    return [
      `${message.name}.returns:\n  It must be one class. If it is undefined, two files probably import each other.`,
    ];
  }
  const { timelines } = history.models.shapes;
  const roots = message.returns ? [message, message.returns] : [message];
  const reached = roots.flatMap((root) => [...timelines.reachableFrom(timelines.of(root))]);
  return [
    ...history.exposuresOf(message).faults,
    ...reached.flatMap((timeline) => [...declaredModel(timeline.model).faults, ...timeline.faults]),
  ];
}
