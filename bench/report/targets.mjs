import { median } from './median.mjs';

const atLeast = (bound) => ({ target: `at least ${bound}`, meets: (value) => value >= bound });
const atMost = (bound) => ({ target: `at most ${bound}`, meets: (value) => value <= bound });
const under = (bound) => ({ target: `under ${bound}`, meets: (value) => value < bound });

/** The ratio of two subjects' median rates. Its spread is that of the ratios within each round. */
const ratio = (label, first, second, goal) => ({
  label,
  needs: [first, second],
  figure: (ours, theirs) => ({
    value: median(ours.map(({ rate }) => rate)) / median(theirs.map(({ rate }) => rate)),
    rounds: ours.map(({ rate }, round) => rate / theirs[round].rate),
  }),
  ...goal,
});

const startup = (label, key, goal) => ({
  label,
  needs: ['startup-large'],
  figure(samples) {
    const rounds = samples.map((sample) => sample[key]);
    return { value: median(rounds), rounds };
  },
  ...goal,
});

/** What is reported from the samples. A row without a `target` is only for information. */
export const targets = [
  ratio('Requests/s against NestJS on Express', 'keelson', 'nest', atLeast(4.5)),
  ratio('Requests/s against Express with the stock calls', 'keelson', 'express', atLeast(4)),
  ratio('Requests/s against Fastify', 'keelson', 'fastify', atLeast(0.8)),
  ratio('Requests/s in 1.0.0 against Fastify', 'keelson-oldest', 'fastify', atLeast(0.7)),
  ratio('Requests/s against the floor', 'keelson', 'floor'),
  ratio('Requests/s of `api.router` against Express with the stock calls', 'router', 'express'),
  ratio('Validating and mapping against the stock calls', 'compiled', 'stock', atLeast(12)),
  ratio('The same, both with 2,000 other classes', 'compiled-crowded', 'stock-crowded', atLeast(12)),
  // Two equal speeds would miss a bound of exactly 1 in half of all runs.
  ratio("Keelson's speed with 2,000 other classes against none", 'compiled-crowded', 'compiled', {
    ...atLeast(0.95),
    target: 'no slower (0.95)',
  }),
  ratio('Speed fifty declarative changes back against the newest', 'fifty-back', 'newest', atLeast(0.9)),
  ratio('Time for 1,000 lines against 100', 'lines-100', 'lines-1000', atMost(11)),
  startup('Startup with 500 messages and 50 versions, s', 'seconds', under(2)),
  startup('Peak memory of that startup, MB', 'megabytes', under(200)),
  {
    label: 'Heap growth from the first half of the calls to the second, MB',
    needs: ['heap'],
    figure: ([{ megabytes }]) => ({ value: Math.max(...megabytes.slice(5)) - Math.max(...megabytes.slice(0, 5)) }),
    ...under(1),
    target: 'flat (under 1)',
  },
];
