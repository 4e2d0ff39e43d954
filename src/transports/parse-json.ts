import { Problem } from '../shapes/problem.js';

/** Parsed JSON. Unless it is `exact`, a number that JavaScript would misread stands in `value` as `Infinity`. */
export interface Json {
  readonly value: unknown;
  readonly exact: boolean;
}

const quote = 0x22;
const backslash = 0x5c;
const zero = 0x30;
const nine = 0x39;
// Setting this bit turns "[", "]" and "E" into "{", "}" and "e".
const caseBit = 0x20;
const open = 0x7b;
const close = 0x7d;
const exponent = 0x65;
const alwaysSafeDigits = 15;

/** Parses text, or throws a `Problem`. `envelope` is how many levels a protocol adds around the payload. */
export function parseJson(text: string, depth: number, envelope = 0): Json {
  const doubtful = survey(text, depth, envelope);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const hint = text.includes('\0') ? 'If it is UTF-16, add a byte-order mark or a charset.' : 'Send one JSON value.';
    const cause = error instanceof Error ? error.message : String(error);
    throw new Problem({ status: 400, code: 'malformed_body', detail: `The body is not JSON: ${cause}. ${hint}` });
  }
  if (!doubtful) return { value, exact: true };
  const marked = markMisread(text);
  return marked === text ? { value, exact: true } : { value: JSON.parse(marked), exact: false };
}

export function tooDeep(depth: number): Problem {
  const detail = `The body is nested more than ${depth} levels deep. Send a flatter one.`;
  return new Problem({ status: 400, code: 'body_too_deep', detail });
}

/** Refuses deep nesting before anything is built, and tells whether some number needs a closer look. */
function survey(text: string, depth: number, envelope: number): boolean {
  let room = depth + envelope;
  let digits = 0;
  let doubtful = false;
  for (let at = 0; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (char >= zero && char <= nine) {
      if (++digits > alwaysSafeDigits) doubtful = true;
      continue;
    }
    if (char === quote) at = endOfString(text, at);
    else if ((char | caseBit) === open && --room < 0) throw tooDeep(depth);
    else if ((char | caseBit) === close) room++;
    else if (digits > 0 && (char | caseBit) === exponent) doubtful = true;
    digits = 0;
  }
  return doubtful;
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  for (; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (char === quote) break;
    if (char === backslash) at++;
  }
  return at;
}

/** Valid JSON with each misread number rewritten so that it parses as `Infinity`, or for `1e999` still does. */
function markMisread(text: string): string {
  const token = /"|\d[\d.eE+-]*/g;
  let marked = '';
  let copied = 0;
  for (let found = token.exec(text); found !== null; found = token.exec(text)) {
    if (found[0] === '"') token.lastIndex = endOfString(text, found.index) + 1;
    else if (isMisread(found[0])) {
      marked += `${text.slice(copied, found.index)}1e999 `;
      copied = token.lastIndex;
    }
  }
  return marked + text.slice(copied);
}

/** Rounding a fraction is what floating point is for; overflow, underflow and changing a whole number are not. */
function isMisread(literal: string): boolean {
  const number = Number(literal);
  if (number === Infinity) return true;
  if (number === 0) return /^[0.]*[1-9]/.test(literal);
  if (number <= Number.MAX_SAFE_INTEGER) return false;
  const whole = /^(\d+)(?:\.\d+)?$/.exec(literal)?.[1];
  return whole !== undefined && whole !== String(number) && BigInt(whole) !== BigInt(number);
}
