import semver from 'semver';
import { defaultLimits } from '../../dispatch/limits.js';
import { Problem } from '../../shapes/problem.js';
import { PinTable } from '../../store/pins/pin-table.js';
import { anyone, readCaller, storedName, type StoredCaller } from '../../store/stored-name.js';
import { VersionResolver } from '../../versions/version-resolver.js';
import { nameOf } from './name-of.js';
import type { ProjectStore } from './with-project-store.js';
import { wrongCall } from './wrong-call.js';

export interface PinRequest {
  readonly caller: string;
  readonly version: string | undefined;
  readonly tenant?: string;
}

/** Does what `keelson pin` was asked, and gives what to print. */
export async function showOrMovePin(store: ProjectStore, request: PinRequest): Promise<string> {
  if (request.caller === '') throw wrongCall("The caller is empty. Give its id, as the api's authenticator names it.");
  const table = new PinTable(store.database);
  const caller = storedName(request.caller);
  const tenant = request.tenant === undefined ? undefined : storedName(request.tenant);
  const pins = (await table.withId(caller)).filter((pin) => tenant === undefined || pin.tenant === tenant);
  const [pin] = pins;
  const who = { caller, tenant: tenant ?? pin?.tenant ?? anyone };

  if (request.version === undefined) {
    if (pin === undefined) return `${name(who)} has no pin in ${store.label}. Its first call will give it one.`;
    return pins.map((row) => `${name(row)} is pinned to ${row.version}, since ${row.pinned_at}.`).join('\n');
  }
  if (pins.length > 1) {
    throw wrongCall(`Several callers have this id: ${pins.map(name).join(', ')}. Choose one with --tenant.`);
  }
  const version = await exactVersion(store, request.version);
  await table.move(who, version);
  return pin === undefined
    ? `${name(who)} has not called yet, and is now pinned to ${version}.`
    : `${name(who)} is now pinned to ${version}, instead of ${pin.version}. Running instances follow within seconds.`;
}

function name(who: StoredCaller): string {
  return nameOf(readCaller(who));
}

/** Whatever a caller could name, such as `2` or `latest`, unless it is retired. */
async function exactVersion({ versions, database }: ProjectStore, value: string): Promise<string> {
  if (versions === undefined) {
    const used = database.selectFrom('keelson_usage').select('version');
    const rows = await database.selectFrom('keelson_pins').select('version').union(used).execute();
    const seen = semver.sort(rows.map(({ version }) => version));
    if (seen.includes(value)) return value;
    throw wrongCall(
      `Without the project, a pin can move only to a version that the database has seen: ${seen.join(', ') || 'none'}.\n` +
        "  Run this in the project's folder, or name the api with --api.",
    );
  }
  try {
    const resolver = new VersionResolver(versions, {
      defaultVersion: 'required',
      maxLength: defaultLimits.versionLength,
    });
    return resolver.named([value]) ?? resolver.unnamed();
  } catch (error) {
    throw error instanceof Problem ? wrongCall(`The pin was not moved. ${error.detail}`) : error;
  }
}
