// Only these two, as this file is in the client's bundle.
import isBefore from 'semver/functions/lt.js';
import valid from 'semver/functions/valid.js';
import { parseInstant } from '../shapes/instant.js';
import { todoText } from '../shapes/todo.js';
import { namesClasses, stepFault } from './step.js';
import type { Version } from './version.js';

export function isVersion(value: unknown): value is Version {
  return (
    typeof value === 'object' &&
    value !== null &&
    'version' in value &&
    typeof value.version === 'string' &&
    'changes' in value &&
    Array.isArray(value.changes)
  );
}

/** What is wrong with the list of versions itself, before any model is looked at. */
export function versionFaults(listed: unknown): string[] {
  if (!Array.isArray(listed) || listed.length === 0) {
    return ["The list of versions is empty.\n  Begin it with version('1.0.0', { released: 'YYYY-MM-DD' })."];
  }
  const faults = listed.flatMap((entry: unknown, at) =>
    isVersion(entry)
      ? []
      : [`Entry ${at + 1} of the versions is no version.\n  List what version(name, options, [...changes]) returns.`],
  );
  const versions = listed.filter(isVersion);
  const behaviours = new Set<unknown>();
  for (const [at, version] of versions.entries()) {
    const own = [...orderFaults(version, versions[at - 1]), ...optionFaults(version)];
    if (at === 0 && version.changes.length > 0) {
      own.push('The first version has nothing to differ from. Move its changes to the version that made them.');
    }
    for (const [index, change] of version.changes.entries()) {
      if (change?.kind === 'behaviour') {
        if (behaviours.has(change)) own.push(`The behaviour "${change.reason}" is listed twice. Keep the first.`);
        behaviours.add(change);
      } else if (change?.kind !== 'change') {
        own.push(`Entry ${index + 1} of its list is neither a change(...) nor a behaviour(...). Check its import.`);
      } else if (change.verbs.length === 0) {
        own.push(`The change "${change.reason}" has no verb. Add one, such as .renamed(), or use behaviour().`);
      } else {
        const remedy = 'It must name classes. If an import is undefined, two files probably import each other.';
        const broken = change.verbs.filter((verb) => !namesClasses(change.models, verb));
        faults.push(...broken.map((verb) => stepFault({ ...change, version: version.version, verb }, remedy)));
        for (const verb of change.verbs) {
          const gaps = Object.values(verb).flatMap((option) => todoText(option) ?? []);
          faults.push(...gaps.map((text) => stepFault({ ...change, version: version.version, verb }, text)));
        }
      }
    }
    faults.push(...own.map((text) => `Version ${version.version}:\n  ${text}`));
  }
  return faults;
}

function orderFaults({ version, released }: Version, previous: Version | undefined): string[] {
  if (valid(version) !== version) return ['That is no exact version. Write three numbers, such as 1.0.0.'];
  if (previous === undefined || valid(previous.version) === null) return [];
  if (version === previous.version) return ['It is listed twice. Merge the two lists of changes.'];
  if (isBefore(version, previous.version)) {
    return [`It is out of order: it is listed after ${previous.version}. List the versions oldest first.`];
  }
  return released < previous.released
    ? [`Its date is out of order: ${previous.version} was released later, on ${previous.released}. Correct one.`]
    : [];
}

function optionFaults(version: Version): string[] {
  const faults: string[] = [];
  let earlier: 'released' | 'deprecated' | 'sunset' | undefined;
  for (const option of ['released', 'deprecated', 'sunset'] as const) {
    const day: unknown = version[option];
    if (day === undefined && option !== 'released') continue;
    if (typeof day !== 'string' || day.length !== 10 || parseInstant(day) === undefined) {
      faults.push(`"${option}" is ${JSON.stringify(day)}. Write a day that exists, as 'YYYY-MM-DD'.`);
      continue;
    }
    if (earlier !== undefined && day < (version[earlier] ?? '')) {
      faults.push(`"${option}" is before "${earlier}". Correct one of the dates.`);
    }
    earlier = option;
  }
  if (version.link !== undefined && !/^[!#-;=?-~]+$/.test(version.link)) {
    faults.push('"link" cannot stand in a header. Write a URL, with spaces and other characters percent-encoded.');
  }
  return faults;
}
