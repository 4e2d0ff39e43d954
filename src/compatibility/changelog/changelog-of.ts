import type { ApiDescription, DescribedMessage } from '../../dispatch/api-description.js';
import { entryOf } from '../../shapes/entry-of.js';
import type { MessageClass } from '../../shapes/message.js';
import { modelsOf, travels, type Side } from '../../shapes/shape.js';
import type { Step } from '../../versions/step.js';
import type { Timeline } from '../../versions/timeline.js';
import type { Transition } from '../../versions/undo.js';
import type { Version } from '../../versions/version.js';
import { exposureNotes, type Note } from './exposure-notes.js';
import { phrase, type Phrase } from './phrase.js';
import { transitionNote } from './transition-note.js';

/** A message that a change reaches, by its name in that version. */
export interface Reached {
  readonly message: MessageClass;
  readonly name: string;
  /** Empty for a change to the message as a whole. */
  readonly sides: readonly Side[];
  readonly breaking: boolean;
}

/** All that one version changed for one reason. */
export interface ChangelogEntry {
  readonly reason: string;
  /** Nothing can tell whether a change of behaviour breaks a caller. */
  readonly kind: 'breaking' | 'compatible' | 'behaviour';
  readonly details: readonly Phrase[];
  readonly reaches: readonly Reached[];
}

export interface ChangelogVersion extends Omit<Version, 'changes'> {
  readonly entries: readonly ChangelogEntry[];
}

interface Finding extends Note {
  readonly message: MessageClass;
  readonly name: string;
  readonly side?: Side;
}

const kinds = ['breaking', 'behaviour', 'compatible'];
const sides = ['request', 'response'] as const;

/** What changed for callers of these messages, newest version first. A change that reaches none of them is left out. */
export function changelogOf(description: ApiDescription, messages: readonly DescribedMessage[]): ChangelogVersion[] {
  const findings = findingsByStep(description, messages);
  const { versions, steps } = description.history;
  const changelog = versions.map(({ version, released, deprecated, sunset, link, changes }) => {
    const byReason = new Map<string, Finding[]>();
    for (const step of steps.filter((one) => one.version === version && findings.has(one))) {
      entryOf(byReason, step.reason, (): Finding[] => []).push(...(findings.get(step) ?? []));
    }
    const behaviours = changes.filter(({ kind }) => kind === 'behaviour');
    const entries = [
      ...[...byReason].map(([reason, found]) => entryFor(reason, found)),
      ...behaviours.map(({ reason }): ChangelogEntry => ({ reason, kind: 'behaviour', details: [], reaches: [] })),
    ];
    entries.sort((one, other) => kinds.indexOf(one.kind) - kinds.indexOf(other.kind));
    return { version, released, deprecated, sunset, link, entries };
  });
  return changelog.reverse();
}

function entryFor(reason: string, findings: readonly Finding[]): ChangelogEntry {
  const reaches = [...new Map(findings.map(({ message, name }) => [message, name]))].map(([message, name]) => {
    const own = findings.filter((finding) => finding.message === message);
    const reached = sides.filter((side) => own.some((finding) => finding.side === side));
    return { message, name, sides: reached, breaking: own.some(({ breaking }) => breaking) };
  });
  return {
    reason,
    kind: reaches.some(({ breaking }) => breaking) ? 'breaking' : 'compatible',
    details: [...new Map(findings.map(({ text }) => [JSON.stringify(text), text])).values()],
    reaches: reaches.sort((one, other) => (one.name < other.name ? -1 : 1)),
  };
}

function findingsByStep(description: ApiDescription, messages: readonly DescribedMessage[]): Map<Step, Finding[]> {
  const { history } = description;
  const { shapes } = history.models;
  const previous = new Map(
    history.versions.map(({ version }, at) => [version, history.versions[at - 1]?.version ?? '']),
  );
  const notes = { request: new Map<unknown, Note[]>(), response: new Map<unknown, Note[]>() };
  const notesOf = (transition: Transition<Timeline>, side: Side): Note[] =>
    entryOf(notes[side], transition, () =>
      [transitionNote(transition, side, shapes, description.unknownFields === 'reject') ?? []].flat(),
    );
  const findings = new Map<Step, Finding[]>();
  const add = (step: Step, finding: Finding): void => void entryOf(findings, step, (): Finding[] => []).push(finding);

  for (const { message } of messages.toSorted((a, b) => (a.declaration.name < b.declaration.name ? -1 : 1))) {
    const editions = (step: Step): [string, string] => [previous.get(step.version) ?? '', step.version];
    for (const step of history.exposuresOf(message).steps) {
      const [from, to] = editions(step).map((version) => history.exposures(message).get(version));
      for (const note of exposureNotes(from, to)) add(step, { ...note, message, name: (to ?? from)?.name ?? '' });
    }
    for (const side of sides) {
      const model = side === 'request' ? message : message.returns;
      if (model === undefined) continue;
      const root = shapes.timelines.of(model);
      const inside = [...shapes.timelines.reachableFrom(root)];
      for (const step of new Set(inside.flatMap(({ transitions }) => transitions.map((one) => one.step)))) {
        const [from, to] = editions(step).map((version) => history.edition(message, version));
        // Nobody has called a message that is new, and nobody will call one that is gone.
        if (from?.[side] === undefined || to?.[side] === undefined) continue;
        for (const timeline of insideAt(root, step, side)) {
          const transition = timeline.transitions.find((one) => one.step === step);
          const subject = timeline.model === message ? to.name : timeline.model.name;
          for (const { text, breaking } of transition ? notesOf(transition, side) : []) {
            add(step, { text: phrase`${subject}: ${text}`, breaking, message, name: to.name, side });
          }
        }
      }
    }
  }
  return findings;
}

function insideAt(root: Timeline, step: Step, side: Side): Set<Timeline> {
  const inside = new Set([root]);
  for (const timeline of inside) {
    for (const field of timeline.fieldsAt(step.index)) {
      if (travels(field, side)) for (const inner of modelsOf(field.type)) inside.add(inner);
    }
  }
  return inside;
}
