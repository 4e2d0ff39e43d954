import type { UsageReport, VersionUsage } from '../../store/usage/read-usage.js';
import { nameOf } from './name-of.js';

const barWidth = 30;
const maxListed = 20;

/** Each version's share, and who stands in the way of retiring the deprecated ones. */
export function printUsage({ since, calls, versions }: UsageReport, label: string): string {
  const shares = versions.map((usage) => [
    usage.version,
    bar(usage.share),
    `${(usage.share * 100).toFixed(1)}%`,
    count(usage.calls),
    standing(usage),
  ]);
  const ending = versions.filter(({ status }) => status !== 'current').map(whoUses);
  const heading = `${count(calls)} since ${since}, in ${label}`;
  return [heading, table(shares, [2, 3]).join('\n'), ...ending].filter((part) => part !== '').join('\n\n');
}

/** A version that is used at all never shows an empty bar. */
function bar(share: number): string {
  return '█'.repeat(share === 0 ? 0 : Math.max(1, Math.round(share * barWidth))).padEnd(barWidth, '░');
}

function count(calls: number): string {
  return `${calls.toLocaleString('en-US')} ${calls === 1 ? 'call' : 'calls'}`;
}

function standing({ status, sunset }: VersionUsage): string {
  if (status === 'retired') return `retired on ${sunset}`;
  if (status === 'deprecated') return sunset === null ? 'deprecated' : `deprecated, sunset on ${sunset}`;
  return '';
}

function whoUses({ version, callers, pinned }: VersionUsage): string {
  const calling = callers.map((who) => [nameOf(who), count(who.calls), `last at ${who.lastCall}`]);
  return [
    ...list(`${version} is still called by`, `Nobody called ${version}.`, table(calling, [1])),
    ...list(`Pinned to ${version}`, `Nobody is pinned to ${version}.`, pinned.map(nameOf)),
  ].join('\n');
}

function list(heading: string, empty: string, lines: readonly string[]): string[] {
  if (lines.length === 0) return [empty];
  const more = lines.length > maxListed ? [`and ${lines.length - maxListed} more; --json lists all`] : [];
  return [`${heading}:`, ...[...lines.slice(0, maxListed), ...more].map((line) => `  ${line}`)];
}

function table(rows: readonly (readonly string[])[], numeric: readonly number[]): string[] {
  const widths = (rows[0] ?? []).map((_, at) => rows.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0));
  const pad = (cell: string, at: number): string =>
    numeric.includes(at) ? cell.padStart(widths[at] ?? 0) : cell.padEnd(widths[at] ?? 0);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
