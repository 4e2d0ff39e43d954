import fc from 'fast-check';
import type { Rule } from '../../shapes/rule.js';
import { constraintsOf, limitsOf } from './constraints-of.js';
import { formats } from './formats.js';
import { optionStrings } from './option-strings.js';
import { patternPool } from './pattern-pool.js';
import { phoneNumbers } from './phone-numbers.js';
import { fixedDraws, type Pool } from './pool.js';

const awkward = [
  ...['', ' ', 'a', 'A', 'a b', ' a', 'a ', 'a  b', 'a b c', 'a\nb', '\t', '0', '007', '-1.5', 'null', '__proto__'],
  ...['é', 'e\u0301', 'ß', 'İ', '中文', 'שלום', '😀', 'a\u00a0b', 'a,b;c', 'a-b_c.d/e:f@g', `"'\\<&>%$`],
];
const units = [...'abcxyzABZ019   .,-_/@:\'"éßЖ中😀'];
const longestEver = 100_000;

/** Candidates for a string. `passes` is the real rules, and steers the search. */
export function stringPool(rules: readonly Rule[], passes: (value: unknown) => boolean, longest: number): Pool {
  const limits = (position: number, single: string): number[] =>
    limitsOf(rules, single).concat(limitsOf(rules, 'isLength', position), limitsOf(rules, 'isByteLength', position));
  const min = Math.ceil(Math.max(0, ...limits(0, 'minLength')));
  if (min > longestEver) return { edges: [], arbitrary: fc.constant('') };
  const max = Math.max(min, Math.floor(Math.min(longest, ...limits(1, 'maxLength'))));
  const builtIn = rules.filter((rule) => rule.builtIn);
  const named = builtIn.flatMap((rule) => formats.get(rule.name) ?? []);
  const patterns = [...builtIn.flatMap(patternOf), ...named.flatMap(({ pattern }) => pattern ?? [])].map(patternPool);
  const needed = constraintsOf(rules, 'contains').join('');
  const forms = (text: string): string[] => [
    text,
    ...(needed === '' ? [] : [needed + text, text + needed, needed + text.slice(needed.length)]),
    ...builtIn.flatMap(({ name }) => (name === 'isLowercase' ? (text + needed).toLowerCase() : [])),
    ...builtIn.flatMap(({ name }) => (name === 'isUppercase' ? (text + needed).toUpperCase() : [])),
  ];
  const fitted = (text: string): string | undefined =>
    passes(text) && needed === ''
      ? text
      : forms(text)
          .flatMap((form) =>
            (form.length < min ? resized(form, min) : form.length > max ? resized(form, max) : []).concat(form),
          )
          .find(passes);

  const known = [...named.flatMap((format) => format.known), ...builtIn.flatMap(optionStrings)];
  const seeds = [...known, ...patterns.flatMap(({ edges }) => edges), 'a', ...awkward];
  const found = seeds.flatMap((seed) => fitted(seed) ?? []);
  const free = fc.string({ unit: fc.constantFrom(...units), maxLength: Math.min(max, 16) });
  const drawn = patterns.length > 0 ? fc.oneof(...patterns.map(({ arbitrary }) => arbitrary)) : free;
  if (found.length === 0) found.push(...spliced(known, patterns).filter(passes).slice(0, 8));
  if (found.length === 0 && builtIn.some(({ name }) => name.includes('Phone'))) found.push(...dialled(passes));
  if (found.length === 0) found.push(...searched(drawn, fitted, min));

  // A format has limits of its own, so where the bound is out of its reach, lesser lengths are tried.
  const sized = (length: number): string[] =>
    found.slice(0, 4).flatMap((seed) => resized(seed, length).find(passes) ?? []);
  const top = [max, 2000, 250, 60].flatMap((length) => (length <= max ? sized(length).slice(0, 1) : []))[0];
  const bounded = Math.min(max, 1000);
  const filled = [min, bounded].flatMap((length) => ['😀', 'é', 'ß', ' ', '9'].map((unit) => unit.repeat(length)));
  const words = ['a '.repeat(bounded).slice(0, bounded), `a ${'b'.repeat(Math.max(0, bounded - 2))}`];
  return {
    edges: [...found.slice(0, 1), ...(top === undefined ? [] : [top]), ...sized(min), ...found, ...filled, ...words],
    arbitrary: found.length === 0 ? drawn : drawn.map((text) => fitted(text) ?? text),
  };
}

function patternOf({ name, constraints: [pattern, flags] }: Rule): RegExp[] {
  if (name !== 'matches') return [];
  if (pattern instanceof RegExp) return [pattern];
  try {
    return [new RegExp(String(pattern), typeof flags === 'string' ? flags : '')];
  } catch {
    return [];
  }
}

/** Ways to bring a string to a length: cut at an end or in the middle, or with one of its characters repeated. */
function resized(text: string, length: number): string[] {
  const characters = text === '' ? ['a'] : [...text];
  const lacking = length - characters.length;
  const places = new Set([characters.length - 1, 0, characters.length >> 1, 1, characters.length - 5]);
  return [...places]
    .filter((at) => at >= 0 && at < characters.length)
    .map((at) =>
      lacking >= 0
        ? characters.toSpliced(at, 0, (characters[at] ?? '').repeat(lacking)).join('')
        : characters.toSpliced(Math.min(at, length), -lacking).join(''),
    );
}

/** A pattern beside a format often fixes only the start or the end, as with an email's domain. */
function spliced(known: readonly string[], patterns: readonly Pool<string>[]): string[] {
  const parts = patterns.flatMap(({ edges }) => edges.slice(0, 2));
  return known
    .slice(0, 12)
    .flatMap((text) => [...text, ''].map((_, at) => [text.slice(0, at), text.slice(at)]))
    .flatMap(([start, end]) => parts.flatMap((part) => [start + part, part + end]));
}

function dialled(passes: (value: unknown) => boolean): string[] {
  for (const number of phoneNumbers()) if (passes(number)) return [number];
  return [];
}

/** A check digit or a country's format is met by trying. */
function searched(
  arbitrary: fc.Arbitrary<string>,
  fitted: (text: string) => string | undefined,
  min: number,
): string[] {
  for (const count of [200, 2000, 20_000].filter((tries) => tries * min <= 1_000_000)) {
    const found = fixedDraws(arbitrary, count).flatMap((text) => fitted(text) ?? []);
    if (found.length > 0) return found.slice(0, 8);
  }
  return [];
}
