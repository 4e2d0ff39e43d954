import type { ApiDescription, DescribedMessage } from '../../dispatch/api-description.js';
import { exposureNotes, type Note } from './exposure-notes.js';
import { fieldMoves, type FieldMove } from './field-moves.js';

export interface MessageGuide {
  readonly name: string;
  /** About the message as a whole. */
  readonly notes: readonly Note[];
  readonly fields: readonly FieldMove[];
}

export interface UpgradeGuide {
  /** Only those that differ. */
  readonly messages: readonly MessageGuide[];
  /** Those that the later of the two versions has and the earlier lacks. */
  readonly behaviours: readonly { readonly version: string; readonly reason: string }[];
}

/** What a caller must change to go from one exact version to another, newer or older. */
export function upgradeGuide(
  { history, unknownFields }: ApiDescription,
  messages: readonly DescribedMessage[],
  from: string,
  to: string,
): UpgradeGuide {
  const rejectsUnknown = unknownFields === 'reject';
  const moves = { request: fieldMoves('request', rejectsUnknown), response: fieldMoves('response', rejectsUnknown) };
  const guides = messages.map(({ message }): MessageGuide => {
    const [old, next] = [history.edition(message, from), history.edition(message, to)];
    const fields = (['request', 'response'] as const).flatMap((side) => {
      const model = side === 'request' ? message : message.returns;
      if (model === undefined || old?.[side] === undefined || next?.[side] === undefined) return [];
      return moves[side](history.shape(model, from), history.shape(model, to));
    });
    return { name: (next ?? old)?.name ?? '', notes: exposureNotes(old, next), fields };
  });
  const places = [from, to].map((name) => history.versions.findIndex(({ version }) => version === name));
  return {
    messages: guides.filter(({ notes, fields }) => notes.length + fields.length > 0),
    behaviours: history.versions
      .slice(Math.min(...places) + 1, Math.max(...places) + 1)
      .flatMap(({ version, changes }) =>
        changes.flatMap(({ kind, reason }) => (kind === 'behaviour' ? { version, reason } : [])),
      ),
  };
}
