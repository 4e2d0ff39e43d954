import type { ApiDescription } from '../../dispatch/api-description.js';
import type { HttpOptions } from '../../transports/http/http-options.js';
import { Obstacles } from '../draft/obstacles.js';
import { freezeWire } from '../frozen/freeze-wire.js';
import type { FrozenVersion, FrozenWire } from '../frozen/frozen-version.js';
import { quote } from '../frozen/value-code.js';
import { without } from './field-differences.js';
import type { Finding } from './finding.js';

const remedy =
  'A setting holds for every version, so undo it. If all callers are ready for it, delete these frozen files and run ' +
  '"keelson release".';

export function settingFindings(
  description: ApiDescription<HttpOptions>,
  released: readonly FrozenVersion[],
): Finding[] {
  const now = freezeWire(description);
  const obstacles = new Obstacles();
  for (const { version, wire } of released.toReversed()) {
    for (const text of differences(wire, now)) obstacles.add(version, [], { kind: 'setting', text, remedy });
  }
  return obstacles.findings;
}

function differences(old: FrozenWire, now: FrozenWire): string[] {
  const credentials = (wire: FrozenWire): string =>
    wire.credentials === undefined
      ? 'not needed'
      : `needed${wire.credentials.length > 0 ? ` (${wire.credentials.join(', ')})` : ''}`;
  return [
    old.path !== now.path && `The path was ${quote(old.path)}, and is now ${quote(now.path)}.`,
    old.unknownFields !== now.unknownFields &&
      `unknownFields was ${quote(old.unknownFields)}, and is now ${quote(now.unknownFields)}.`,
    credentials(old) !== credentials(now) && `Credentials were ${credentials(old)}, and are now ${credentials(now)}.`,
    // A further way to name a version changes nothing for those who use the others.
    ...without(old.versionFrom, now.versionFrom).map((source) => `The version is no longer read from the ${source}.`),
  ].filter((text) => text !== false);
}
