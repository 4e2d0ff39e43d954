import { parseArgs } from 'node:util';
import { BenchError } from './bench-error.mjs';
import { subjects } from './subjects.mjs';

const measures = [...new Set(subjects.map(({ measure }) => measure))];
const namesIn = (measure) => subjects.filter((subject) => subject.measure === measure).map(({ name }) => name);

const usage = `Usage: npm run bench -- [options]

  --quick           run every part briefly, to see that it works; no verdicts
  --only NAME,NAME  measures or contenders, from the list below
  --rounds N        rounds for each contender (5)
  --seconds N       whole seconds of load a round (3); in-process rounds take a third of that

${measures.map((measure) => `  ${measure.padEnd(12)}${namesIn(measure).join(', ')}`).join('\n')}`;

/** Gives the run's settings, or `{ help }`. */
export function readOptions(args) {
  const { help, quick = false, only, rounds, seconds } = parse(args);
  if (help) return { help: usage };
  const names = only?.flatMap((list) => list.split(',')).map((name) => name.trim()) ?? measures;
  const unknown = names.find((name) => !measures.includes(name) && !subjects.some((one) => one.name === name));
  if (unknown !== undefined) throw wrongCall(`There is no measure or contender "${unknown}".`);
  return {
    quick,
    chosen: subjects.filter(({ name, measure }) => names.includes(name) || names.includes(measure)),
    rounds: count('--rounds', rounds ?? (quick ? '1' : '5')),
    seconds: count('--seconds', seconds ?? (quick ? '1' : '3')),
    warmUpSeconds: quick ? 1 : 3,
    warmUpRequests: quick ? 1 : 10_000,
    heapCalls: quick ? 10_000 : 1_000_000,
    connections: 32,
  };
}

function parse(args) {
  const [flag, text] = [{ type: 'boolean' }, { type: 'string' }];
  const options = { help: flag, quick: flag, only: { ...text, multiple: true }, rounds: text, seconds: text };
  try {
    return parseArgs({ args, options }).values;
  } catch (error) {
    throw wrongCall(error.message);
  }
}

function count(option, text) {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw wrongCall(`${option} is "${text}". Give a whole number, 1 or more.`);
}

function wrongCall(cause) {
  return Object.assign(new BenchError(`${cause}\n\n${usage}`), { exitCode: 2 });
}
