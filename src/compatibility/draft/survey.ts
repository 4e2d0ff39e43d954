import type { ApiDescription } from '../../dispatch/api-description.js';
import type { AnyClass } from '../../shapes/class.js';
import { entryOf } from '../../shapes/entry-of.js';
import type { MessageClass } from '../../shapes/message.js';
import type { History } from '../../versions/history.js';
import type { Comparison } from '../check/comparison.js';
import type { Finding } from '../check/finding.js';
import { formerExposure, matchRenamed, unstatable } from './edit-messages.js';
import { ModelSurvey, restoreRemedy } from './model-survey.js';
import { Obstacles } from './obstacles.js';
import type { Ask, Edit, Proposal } from './proposal.js';
import { withoutMoves } from './without-moves.js';

/** How the api differs from its frozen versions, by cause. */
export interface Survey {
  /** What a new version can undo. */
  readonly proposals: readonly Proposal[];
  readonly obstacles: readonly Finding[];
  /** Every class that callers of a frozen version meet. */
  readonly models: readonly AnyClass[];
}

const goneRemedy =
  'Older callers still send it, so put back its class and its handler. To end it from the next version on, list ' +
  "change(TheClass, 'Why.').withdrawn() there. If it was only renamed, state that with .wasExposedAs({ name }).";
const unstatableRemedy =
  'No change can state this, so undo it. To do it from the next version on, withdraw the message and introduce ' +
  'another class under its name.';

/**
 * A cause shows in the newest frozen version that has the model or message, so `comparisons` come newest first. What
 * older versions show of it is counted towards it; what only they show comes of an edit to a released migration.
 */
export function survey(description: ApiDescription, comparisons: readonly Comparison[], ask: Ask): Survey {
  const { history } = description;
  const obstacles = new Obstacles();
  const models = new ModelSurvey(description, comparisons, obstacles, ask);
  const byMessage = new Map<MessageClass, Proposal[]>();

  for (const comparison of comparisons) {
    const { version } = comparison;
    const note = (message: MessageClass, name: string, text: string, edit: Edit | undefined): void => {
      const isFirstSight = !byMessage.has(message);
      const proposals = entryOf(byMessage, message, () => []);
      if (isFirstSight && edit !== undefined) proposals.push(propose(history, version, message, text, edit));
      for (const proposal of proposals) proposal.versions.add(version);
      for (const proposal of proposals) proposal.messages.add(name);
      if (proposals.length > 0) return;
      obstacles.add(version, [name], { kind: 'message', text, remedy: restoreRemedy(history, version) });
    };
    matchRenamed(comparison, ask);
    models.add(comparison);

    for (const [old, now] of comparison.matched) {
      const renames = models.renamesIn(now.request.timeline);
      const { former, text } = formerExposure(old, now, renames) ?? {};
      if (former && text) note(now.message, old.name, text, { kind: 'wasExposedAs', former, needs: [] });
      else entryOf(byMessage, now.message, () => []);
      for (const text of unstatable(old, now, renames)) {
        obstacles.add(version, [old.name], { kind: 'message', text, remedy: unstatableRemedy });
      }
    }
    for (const { message, frozen } of comparison.newMessages) {
      const edit: Edit | undefined = comparison === comparisons[0] ? { kind: 'introduced', needs: [] } : undefined;
      note(message, frozen.name, 'The message is new.', edit);
    }
    for (const { name } of comparison.goneMessages) {
      obstacles.add(version, [name], { kind: 'message', text: 'The message is gone.', remedy: goneRemedy });
    }
  }
  return {
    proposals: [...withoutMoves(models.proposals, models.releasedNames, obstacles), ...[...byMessage.values()].flat()],
    obstacles: obstacles.findings,
    models: models.classes,
  };
}

function propose(history: History, version: string, model: MessageClass, text: string, edit: Edit): Proposal {
  const goesFirst = history.exposuresOf(model).steps.some(({ index }) => index > history.stateOf(version));
  return { model, names: [], text, edits: [edit], sides: [], goesFirst, versions: new Set(), messages: new Set() };
}
