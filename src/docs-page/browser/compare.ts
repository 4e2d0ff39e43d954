import type { FieldAt, FieldMove } from '../../compatibility/changelog/field-moves.js';
import type { MessageGuide, UpgradeGuide } from '../../compatibility/changelog/upgrade-guide.js';
import type { Overview } from '../overview-of.js';
import { element, type Content } from './element.js';
import type { Server } from './server.js';
import { badge, code, hashOf, sentence, versionPicker } from './widgets.js';

const headings = { request: 'What you send', response: 'What you get back' } as const;

const advice: Record<FieldMove['side'], Record<FieldMove['kind'], string>> = {
  request: {
    added: 'You may send it.',
    removed: 'Stop sending it.',
    renamed: 'Use the other name.',
    replaced: 'Send this instead.',
    changed: 'Check the values that you send.',
  },
  response: {
    added: 'You may read it.',
    removed: 'Stop reading it.',
    renamed: 'Use the other name.',
    replaced: 'Read this instead.',
    changed: 'Check how you read it.',
  },
};

/** What a caller must change to go from one version to another, field by field. */
export async function compareView(overview: Overview, server: Server, from: string, to: string): Promise<Content> {
  const guide = await server.read<UpgradeGuide>(`compare.json?${new URLSearchParams({ from, to })}`);
  const places = [from, to].map((name) => overview.versions.findIndex(({ version }) => version === name));
  const isUp = Number(places[0]) < Number(places[1]);
  const behaviours = guide.behaviours.map(({ version, reason }) =>
    whole(badge('Behaviour', 'warn'), [
      reason,
      ' ',
      element('span', { class: 'faint' }, isUp ? `Since ${version}.` : `Not so before ${version}.`),
    ]),
  );
  return [
    element(
      'div',
      { class: 'stack' },
      element('h1', {}, `From ${from} to ${to}`),
      element('p', { class: 'lead', role: 'status' }, summaryOf(guide)),
      element(
        'div',
        { class: 'controls' },
        versionPicker('From', overview, from, (version) => hashOf('compare', version, to)),
        versionPicker('To', overview, to, (version) => hashOf('compare', from, version)),
        element('a', { class: 'control', id: 'swap', href: hashOf('compare', to, from) }, 'Swap'),
      ),
    ),
    element(
      'div',
      { class: 'stack' },
      behaviours.length > 0 && element('section', { class: 'card guide' }, element('h2', {}, 'Behaviour'), behaviours),
      guide.messages.map(messageCard),
    ),
  ];
}

function summaryOf({ messages, behaviours }: UpgradeGuide): string {
  const count = messages.filter(({ notes, fields }) => [...notes, ...fields].some(({ breaking }) => breaking)).length;
  if (count > 0) return `${count === 1 ? 'One message needs' : `${count} messages need`} changes in your code.`;
  if (behaviours.length > 0) return 'Your calls stay valid, but the behaviour differs.';
  return messages.length > 0 ? 'Nothing in your code has to change.' : 'There is no difference.';
}

function messageCard({ name, notes, fields }: MessageGuide): HTMLElement {
  return element(
    'section',
    { class: 'card guide', 'data-message': name },
    element('h2', {}, name),
    notes.map(({ text, breaking }) => whole(verdict(breaking), sentence(text))),
    (['request', 'response'] as const).map((side) => {
      const moves = fields.filter((one) => one.side === side);
      return moves.length > 0 && [element('h3', {}, headings[side]), moves.map(move)];
    }),
  );
}

function verdict(breaking: boolean): HTMLElement {
  return breaking ? badge('Must change', 'bad') : badge('Compatible', 'good');
}

function whole(mark: HTMLElement, content: Content): HTMLElement {
  return element('div', { class: 'move' }, mark, element('p', { class: 'whole' }, content));
}

function move({ side, kind, from, to, breaking, reasons }: FieldMove): HTMLElement {
  const isDemanded = side === 'request' && kind === 'added' && breaking;
  const action = isDemanded ? 'Start sending it.' : (breaking || kind !== 'changed') && advice[side][kind];
  const arrow = element('span', { class: 'faint', role: 'img', 'aria-label': 'becomes' }, '→');
  const why = element('p', { class: 'faint' }, reasons.join(' '));
  return element(
    'div',
    { class: 'move' },
    verdict(breaking),
    fieldsAt(from),
    arrow,
    fieldsAt(to),
    element('div', {}, action, why),
  );
}

function fieldsAt(fields: readonly FieldAt[]): HTMLElement {
  if (fields.length === 0) return element('span', { class: 'faint' }, 'No such field');
  const lines = fields.map(({ path, holds }) =>
    element('p', {}, code(path), element('span', { class: 'faint' }, holds)),
  );
  return element('div', { class: 'stack' }, lines);
}
