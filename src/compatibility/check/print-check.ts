import { printable } from '../printable.js';
import type { CheckResult, Finding } from './finding.js';

/** A check's result as text for a terminal. */
export function printCheck({ frozen, unreleased, findings }: CheckResult): string {
  const changes = findings.filter(({ kind }) => kind !== 'fault');
  const faults = findings.filter(({ kind }) => kind === 'fault').map(({ text }) => text);
  if (findings.length === 0 && frozen.length === 0) return 'Nothing is frozen yet. Run "keelson release".';
  if (findings.length === 0) {
    const open = unreleased.length > 0 ? ` Not frozen yet: ${unreleased.join(', ')}.` : '';
    return `Every frozen version is as it was released: ${span(frozen, frozen)}.${open}`;
  }
  const count = changes.length === 1 ? '1 difference' : `${changes.length} differences`;
  return [
    ...changes.map((finding) => printFinding(finding, frozen)),
    ...(changes.length > 0 ? [`${count} from what was released.`] : []),
    ...(faults.length > 0
      ? [`The api does not start${changes.length > 0 ? ', perhaps for the same cause' : ''}:`]
      : []),
    ...faults,
  ].join('\n\n');
}

/** `frozen` lists all frozen versions, so that a long run of them can be told by its ends. */
export function printFinding(finding: Finding, frozen: readonly string[] = []): string {
  const { versions, messages, model, field, text, remedy, change } = finding;
  const subject = model === undefined ? messages.join(', ') : [model, field].filter(Boolean).join('.');
  const others = messages.length > 6 ? [...messages.slice(0, 5), `and ${messages.length - 5} more`] : messages;
  return [
    `${versions.length === 1 ? 'Version' : 'Versions'} ${[span(versions, frozen), subject].filter(Boolean).join(', ')}:`,
    `  ${text}`,
    ...(model !== undefined && messages.length > 0 ? [`  Callers see it in ${others.join(', ')}.`] : []),
    ...(remedy === undefined ? [] : [`  ${remedy}`]),
    ...(change?.split('\n').map((line) => `    ${line}`.trimEnd()) ?? []),
  ]
    .map(printable)
    .join('\n');
}

function span(versions: readonly string[], frozen: readonly string[]): string {
  const start = frozen.indexOf(versions[0] ?? '');
  const isRun = versions.length > 5 && versions.every((version, at) => frozen[start + at] === version);
  return isRun ? `${versions[0]} to ${versions.at(-1)}` : versions.join(', ');
}
