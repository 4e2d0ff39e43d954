import { median } from './median.mjs';
import { table } from './table.mjs';
import { targets } from './targets.mjs';

const number = (value, digits) =>
  value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });

function withSpread(digits, rounds, value = median(rounds)) {
  if (rounds.length < 2) return number(value, digits);
  return `${number(value, digits)} (${number(Math.min(...rounds), digits)}–${number(Math.max(...rounds), digits)})`;
}

/** The whole run as Markdown. `samples` holds each subject's rounds by its name. */
export function report(samples, { chosen, quick, rounds, seconds, connections, heapCalls }, notes) {
  const figures = (title, measures, columns) =>
    table(
      [title, ...columns.map(([heading]) => heading)],
      chosen
        .filter(({ name, measure }) => measures.includes(measure) && samples.has(name))
        .map(({ name, label }) => [
          label,
          ...columns.map(([, digits, of]) => withSpread(digits, samples.get(name).map(of))),
        ]),
    );
  const heap = samples.get('heap')?.[0].megabytes.map((megabytes) => number(megabytes, 1));
  const args = process.argv.slice(2);

  return [
    quick && 'A quick run shows only that the benchmark works. Its figures mean nothing.',
    table(['Measure', 'Result', 'Target', 'Met'], verdicts(samples, quick)),
    figures(
      'Over HTTP',
      ['http', 'databases'],
      [
        ['Requests/s', 0, ({ rate }) => rate],
        ['p99, ms', 1, ({ p99 }) => p99],
      ],
    ),
    figures('In one process', ['validation', 'history', 'lines'], [['µs a call', 2, ({ rate }) => 1e6 / rate]]),
    figures(
      'Startup',
      ['startup'],
      [
        ['Seconds', 2, (sample) => sample.seconds],
        ['Peak memory, MB', 0, ({ megabytes }) => megabytes],
      ],
    ),
    heap && `Heap after each tenth of ${number(heapCalls, 0)} mixed calls, in MB: ${heap.join(', ')}.`,
    [
      `Command: \`${['npm run bench', ...(args.length > 0 ? ['--', ...args] : [])].join(' ')}\`. ` +
        `Rounds: ${rounds}. Load: \`wrk -t1 -c${connections} -d${seconds}s\`. ` +
        'Figures are medians, with the lowest and highest round in brackets.',
      ...notes,
    ].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function verdicts(samples, quick) {
  return targets
    .filter(({ needs }) => needs.every((name) => samples.has(name)))
    .map(({ label, needs, figure, target = 'none', meets }) => {
      const { value, rounds = [] } = figure(...needs.map((name) => samples.get(name)));
      const verdict = quick || meets === undefined ? '' : meets(value) ? 'yes' : '**no**';
      return [label, withSpread(2, rounds, value), target, verdict];
    });
}
