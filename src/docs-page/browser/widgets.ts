import type { Phrase } from '../../compatibility/changelog/phrase.js';
import type { Overview, OverviewVersion } from '../overview-of.js';
import { element, type Content } from './element.js';
import { statusOf, type Status } from './status.js';

export type Tone = 'good' | 'warn' | 'bad' | 'info' | '';

const tones: Record<Status, Tone> = {
  Latest: 'good',
  Supported: 'info',
  Preview: '',
  Deprecated: 'warn',
  Retired: 'bad',
};
const days = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

export function badge(text: string, tone: Tone, href?: string): HTMLElement {
  return element(href === undefined ? 'span' : 'a', { class: `badge ${tone}`, href }, text);
}

export function statusBadge(version: OverviewVersion, overview: Overview): HTMLElement {
  const status = statusOf(version, overview);
  return badge(status, tones[status]);
}

export function code(text: string): HTMLElement {
  // A long path wraps after a dot rather than inside a name.
  const parts = text.split(/(?<=\.)(?=\D)/).map((part) => [part, element('wbr')]);
  return element('code', { class: 'name' }, parts);
}

export function sentence(text: Phrase): Content {
  return text.map((part) => (typeof part === 'string' ? part : code(part.code)));
}

export function day(iso: string): HTMLElement {
  return element('time', { datetime: iso }, days.format(new Date(iso)));
}

/** A link to a view of this page, such as `#reference/1.0.0`. */
export function hashOf(...parts: readonly (string | undefined)[]): string {
  return `#${parts.flatMap((part) => (part === undefined ? [] : encodeURIComponent(part))).join('/')}`;
}

/** Its `id` lets the focus come back to it once the view has been drawn again. */
export function versionPicker(
  label: string,
  overview: Overview,
  chosen: string,
  hashFor: (version: string) => string,
): HTMLElement {
  const options = overview.versions.toReversed().map((one) => {
    const text = `${one.version} · ${statusOf(one, overview).toLowerCase()}`;
    return element('option', { value: one.version, selected: one.version === chosen ? '' : undefined }, text);
  });
  const id = `pick-${label.toLowerCase()}`;
  const select = element('select', { class: 'control', id }, options);
  select.addEventListener('change', () => (location.hash = hashFor(select.value)));
  return element('div', { class: 'field' }, element('label', { for: id }, label), select);
}
