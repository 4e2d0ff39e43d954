import type { Fate, MessageRow, Overview, OverviewEntry, OverviewVersion } from '../overview-of.js';
import { element, type Content } from './element.js';
import { hasCome, latestOf, statusOf } from './status.js';
import { badge, code, day, hashOf, sentence, statusBadge, type Tone } from './widgets.js';

const fates: Partial<Record<Fate, [string, Tone]>> = {
  added: ['Added', 'good'],
  changed: ['Changed', 'info'],
  breaking: ['Breaking', 'bad'],
  removed: ['Removed', 'warn'],
};

const kinds: Record<OverviewEntry['kind'], [string, Tone]> = {
  breaking: ['Breaking', 'bad'],
  behaviour: ['Behaviour', 'warn'],
  compatible: ['Compatible', 'good'],
};

/** The versions on a timeline, the messages against the versions, and the changelog. */
export function overviewView(overview: Overview): Content {
  const { title, description, versionHeader, versions } = overview;
  const latest = latestOf(overview);
  const section = (heading: string, content: Content): HTMLElement =>
    element('section', { class: 'stack' }, element('h2', {}, heading), content);
  return [
    element(
      'div',
      { class: 'stack' },
      element('h1', {}, `${title} API`),
      description && element('p', { class: 'lead' }, description),
      versionHeader && element('p', {}, 'Name your version in every call: ', code(`${versionHeader}: ${latest}`)),
    ),
    section(
      'Versions',
      scroller(
        'Versions',
        element(
          'ol',
          { class: 'timeline' },
          versions.map((one) => milestone(one, overview)),
        ),
      ),
    ),
    section('Messages', [scroller('Messages by version', matrix(overview)), legend()]),
    section(
      'Changelog',
      element('div', { class: 'card' }, versions.map((one, at) => release(one, versions[at - 1])).reverse()),
    ),
  ];
}

/** What is too wide scrolls, by keyboard too, and starts at the newest version. */
function scroller(label: string, content: HTMLElement): HTMLElement {
  const box = element('div', { class: 'card scroll', role: 'group', 'aria-label': label, tabindex: '0' }, content);
  requestAnimationFrame(() => (box.scrollLeft = box.scrollWidth));
  return box;
}

function milestone(one: OverviewVersion, overview: Overview): HTMLElement {
  const { version, released, deprecated, sunset } = one;
  const line = (words: string, date: string): HTMLElement => element('p', { class: 'faint' }, `${words} `, day(date));
  const number = element('a', { class: 'number', href: hashOf('reference', version) }, version);
  return element(
    'li',
    { class: statusOf(one, overview) },
    element(
      'div',
      {},
      element('div', { class: 'row' }, number, statusBadge(one, overview)),
      line('Released', released),
      deprecated && line(hasCome(deprecated) ? 'Deprecated' : 'Deprecated from', deprecated),
      sunset && line(hasCome(sunset) ? 'Retired' : 'Sunset', sunset),
    ),
  );
}

function matrix({ versions, messages }: Overview): HTMLElement {
  const names = versions.map(({ version }) => version);
  const head = element(
    'tr',
    {},
    ['Message', ...names].map((text) => element('th', { scope: 'col' }, text)),
  );
  const bodies = [...new Set(messages.map(({ group }) => group))].map((group) =>
    element(
      'tbody',
      {},
      element(
        'tr',
        { class: 'group' },
        element('th', { scope: 'rowgroup' }, group),
        element('td', { colspan: String(names.length) }),
      ),
      messages.filter((message) => message.group === group).map((message) => row(message, names)),
    ),
  );
  return element('table', { class: 'matrix' }, element('thead', {}, head), bodies);
}

/** On a phone the table has room for signs only. */
function legend(): HTMLElement {
  const signs = Object.values(fates).map(([text, tone]) => element('span', {}, badge('', tone), ` ${text}`));
  return element('p', { class: 'row legend faint', 'aria-hidden': 'true' }, signs);
}

function row({ name, summary, cells }: MessageRow, versions: readonly string[]): HTMLElement {
  const last = cells.findLastIndex((cell) => cell.name !== undefined);
  const link = element('a', { href: hashOf('reference', versions[last], cells[last]?.name) }, name);
  const marks = cells.map(({ fate, name: called }, at): Content => {
    const label = fates[fate];
    if (label === undefined) {
      const words = element('span', { class: 'unseen' }, fate === 'same' ? 'Unchanged' : 'Not in this version');
      return [fate === 'same' && element('span', { class: 'dot', title: 'Unchanged' }), words];
    }
    const [before, version] = [versions[at - 1], versions[at]];
    const href =
      fate === 'added'
        ? hashOf('reference', version, called)
        : hashOf('compare', before, version, called ?? cells[at - 1]?.name);
    return badge(...label, href);
  });
  const heading = element('th', { scope: 'row' }, link, summary && element('span', { class: 'faint' }, summary));
  return element(
    'tr',
    {},
    heading,
    marks.map((mark) => element('td', {}, mark)),
  );
}

function release({ version, released, entries }: OverviewVersion, before: OverviewVersion | undefined): HTMLElement {
  const nothing = before === undefined ? 'The first version.' : 'Nothing changed for callers.';
  const guide =
    before && element('a', { href: hashOf('compare', before.version, version) }, `Moving from ${before.version}`);
  return element(
    'article',
    { class: 'release' },
    element(
      'div',
      {},
      element('h3', { class: 'number' }, version),
      element('p', { class: 'faint' }, day(released)),
      element('p', { class: 'faint' }, guide),
    ),
    entries.length === 0
      ? element('p', { class: 'faint' }, nothing)
      : element('ul', { class: 'entries' }, entries.map(entry)),
  );
}

function entry({ reason, kind, details, reaches }: OverviewEntry): HTMLElement {
  const reached = reaches.map(({ name, sides }) => (sides.length === 0 ? name : `${name} (${sides.join(', ')})`));
  return element(
    'li',
    {},
    element('p', {}, badge(...kinds[kind]), element('strong', {}, reason)),
    details.length > 0 &&
      element(
        'ul',
        {},
        details.map((detail) => element('li', {}, sentence(detail))),
      ),
    reached.length > 0 && element('p', { class: 'faint' }, `Reaches ${reached.join(', ')}`),
  );
}
