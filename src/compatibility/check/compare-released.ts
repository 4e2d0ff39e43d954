import type { ApiDescription } from '../../dispatch/api-description.js';
import { Freezer } from '../frozen/freezer.js';
import type { FrozenVersion } from '../frozen/frozen-version.js';
import { Leads } from '../frozen/leads.js';
import { liveMessages } from '../frozen/live-messages.js';
import { Comparison } from './comparison.js';

/** A comparison for each frozen version that the api still lists, newest first. */
export function compareReleased(description: ApiDescription, released: readonly FrozenVersion[]): Comparison[] {
  const { versions, models } = description.history;
  const freezer = new Freezer(models, new Leads(released));
  return released
    .filter(({ version }) => versions.some((listed) => listed.version === version))
    .map((frozen) => new Comparison(frozen, liveMessages(description, frozen.version), freezer))
    .reverse();
}
