import type { FormerExposure } from '../../versions/verb.js';
import type { Comparison } from '../check/comparison.js';
import { without } from '../check/field-differences.js';
import type { FrozenMessage } from '../frozen/frozen-version.js';
import type { LiveMessage } from '../frozen/live-messages.js';
import { quote } from '../frozen/value-code.js';
import { likeness } from './likeness.js';
import { pairUp } from './pair-up.js';
import type { Ask } from './proposal.js';

/** Matches the messages that were renamed. */
export function matchRenamed(comparison: Comparison, ask: Ask): void {
  const judge = (old: FrozenMessage, now: LiveMessage): { score: number; question: string } => {
    const { name, route } = now.frozen;
    const fields = comparison.models.get(old.request)?.fields.map((field) => field.name) ?? [];
    const sameFields =
      fields.sort().join() ===
      now.request.fields
        .map((field) => field.name)
        .sort()
        .join();
    const signs = [
      old.request.replace(/#\d+$/, '') === now.message.name ? 2 : 0,
      route !== undefined && route === old.route ? 2 : 0,
      sameFields && old.response === now.response?.name ? 0.7 : 0,
    ];
    const score = signs.reduce((sum, sign) => sum + sign) + 0.6 * likeness(old.name, name);
    return { score, question: `Was the message ${quote(old.name)} renamed to ${quote(name)}?` };
  };
  const { goneMessages, newMessages } = comparison;
  for (const [old, now] of pairUp(goneMessages, newMessages, judge, ask)) comparison.match(old, now);
}

/** What `.wasExposedAs()` must say, and that in words. `renames` gives the new names of the request's fields. */
export function formerExposure(
  old: FrozenMessage,
  { frozen: now, response }: LiveMessage,
  renames: ReadonlyMap<string, string>,
): { former: FormerExposure; text: string } | undefined {
  const isSameRoute = old.route === now.route || respelt(old.route, renames) === now.route;
  const former = {
    ...(old.name !== now.name && { name: old.name }),
    ...(!isSameRoute && { route: old.route ?? null }),
    ...(old.status !== now.status && { status: old.status }),
  };
  const route = (text: string | undefined): string => (text === undefined ? 'none' : quote(text));
  const texts = [
    'name' in former && `Its name is now ${quote(now.name)}.`,
    'route' in former && `Its route was ${route(old.route)}, and is now ${route(now.route)}.`,
    'status' in former && `Its status was ${old.status}, and is now ${now.status}.`,
    old.status === 204 && response !== undefined && 'It now has an answer.',
  ].filter((text) => text !== false);
  return texts.length === 0 ? undefined : { former, text: texts.join(' ') };
}

/** The differences in a message that no verb can state. */
export function unstatable(old: FrozenMessage, now: LiveMessage, renames: ReadonlyMap<string, string>): string[] {
  const { anonymous, onlyFor, extraRoutes = [] } = now.frozen;
  const oldRoutes = (old.extraRoutes ?? []).map((one) => (extraRoutes.includes(one) ? one : respelt(one, renames)));
  // A tenant that gains a message had no calls to it that could change, and tenants come and go without a release.
  const lost = onlyFor === undefined ? [] : without(old.onlyFor ?? ['everyone else'], onlyFor);
  return [
    old.anonymous !== anonymous && (anonymous ? 'It no longer needs credentials.' : 'It now needs credentials.'),
    lost.length > 0 && `It is gone for ${lost.join(' and ')}.`,
    old.onlyFor !== undefined && onlyFor === undefined && `It was only for ${old.onlyFor.join(' and ')}.`,
    old.response !== undefined && now.message.returns === undefined && 'It no longer has an answer.',
    old.response === undefined && old.status !== 204 && now.response !== undefined && 'It now has an answer.',
    ...without(oldRoutes, extraRoutes).map((route) => `Its extra route ${quote(route ?? '')} is gone.`),
    ...without(extraRoutes, oldRoutes).map((route) => `Its extra route ${quote(route ?? '')} is new.`),
  ].filter((text) => text !== false);
}

function respelt(route: string | undefined, renames: ReadonlyMap<string, string>): string | undefined {
  return route?.replace(/\{([^}]+)\}/g, (_, name: string) => `{${renames.get(name) ?? name}}`);
}
