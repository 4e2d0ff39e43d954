import { isValues } from '../../shapes/values.js';
import type { Affected, VerifyFailure, VerifyReport } from './report.js';

/** A report for people. Long strings and lists are cut short; the report itself has them whole. */
export function printVerification({ ok, seed, runs, payloads, failures, excused, omissions }: VerifyReport): string {
  const notVerified = omissions.map(
    ({ model, field, reason, affected }) => `  ${model}.${field}: ${reason}\n    In ${listAffected(affected)}.`,
  );
  const butNot = omissions.length > 0 ? ', apart from what is listed as not verified' : '';
  const summary = ok
    ? `No fault in ${counted(payloads, 'payload')}${butNot} (seed ${seed}).`
    : `${counted(failures.length, 'fault')} in ${counted(payloads, 'payload')}. ` +
      `To repeat this run: keelson verify --seed ${seed} --runs ${runs}`;
  return [
    ...failures.map(printFailure),
    ...(excused.length > 0 ? [['Breaks rules on purpose:', ...excused].join('\n  ')] : []),
    ...(omissions.length > 0 ? [['Not verified:', ...notVerified].join('\n')] : []),
    summary,
  ].join('\n\n');
}

function printFailure(failure: VerifyFailure): string {
  const { change, side, message, version, payload, converted, pointer, detail, affected } = failure;
  const at = pointer === '' ? '' : ` at ${pointer}`;
  const subject = side === 'request' ? `A valid ${message} request of ${version}` : `A valid ${message} response`;
  const rules = side === 'request' ? "the handler's rules" : `the rules of ${version}`;
  const verdict = converted ? `breaks ${rules}` : `cannot be converted${side === 'request' ? '' : ` to ${version}`}`;
  return [
    `${change ?? message}:`,
    `${subject} ${verdict}${at}: ${detail}`,
    `${side === 'request' ? 'Sent:    ' : 'Returned:'}  ${abridged(payload)}`,
    ...(converted ? [`Converted: ${abridged(converted)}`] : []),
    `Met in ${listAffected(affected)}.`,
    remedyFor(failure),
  ].join('\n  ');
}

function remedyFor({ side, converted, change }: VerifyFailure): string {
  if (converted === undefined) {
    const orRefuse = side === 'request' ? ', or refuse it by throwing a Problem in "up"' : '';
    return `The caller would get an error. Handle this value${orRefuse}.`;
  }
  const [direction, intent] = side === 'request' ? ['up', 'tightened'] : ['down', 'loosened'];
  if (!/\)\.(replaced|was)\(/.test(change ?? '')) return 'Make the change give a value that the rule accepts.';
  return `Make "${direction}" give a value that the rule accepts or, if this is meant, add { ${intent}: true } to the change.`;
}

function listAffected(affected: readonly Affected[]): string {
  const listed = affected.slice(0, 8).map(({ message, versions }) => {
    const named = versions.length > 4 ? [versions[0], `${versions.length - 2} more`, versions.at(-1)] : versions;
    return `${message} (${named.join(', ')})`;
  });
  return listed.join(', ') + (affected.length > 8 ? ` and ${counted(affected.length - 8, 'other message')}` : '');
}

function abridged(value: unknown): string {
  if (Array.isArray(value)) {
    const items =
      value.length > 6 ? [...value.slice(0, 2).map(abridged), `… ${value.length} items`] : value.map(abridged);
    return `[${items.join(', ')}]`;
  }
  if (isValues(value)) {
    return `{${Object.entries(value)
      .map(([key, item]) => `${JSON.stringify(key)}: ${abridged(item)}`)
      .join(', ')}}`;
  }
  const characters = typeof value === 'string' ? [...value] : [];
  if (characters.length <= 60) return JSON.stringify(value);
  return `${JSON.stringify(characters.slice(0, 20).join(''))}… ${characters.length} characters`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
