import { isJsonList, isJsonObject, tagOf, type Json } from './json.js';

/** A string as a TypeScript literal. Whatever it holds stays text, and on one line. */
export function quote(text: string): string {
  const mark = text.split("'").length > text.split('"').length ? '"' : "'";
  const escaped = text.replace(/[\\'"\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/gu, (character) => {
    if (character === '\\' || character === mark) return `\\${character}`;
    if (character === '"' || character === "'") return character;
    return character === '\n' ? '\\n' : `\\u{${character.codePointAt(0)?.toString(16)}}`;
  });
  return `${mark}${escaped}${mark}`;
}

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name);
}

/** A key as an object literal or a class writes it. */
export function keyCode(name: string): string {
  // Written plainly, these two would set the prototype and declare the constructor.
  if (name === '__proto__' || name === 'constructor') return `[${quote(name)}]`;
  return isIdentifier(name) ? name : quote(name);
}

/** Whether `valueCode` gives the value back: it holds no function, and nothing that varies. */
export function isWritable(json: Json): boolean {
  return !/"\$(?:function|varies|throws|refuses)":/.test(JSON.stringify(json));
}

/** A frozen value as TypeScript. What cannot be written is put in words. */
export function valueCode(json: Json): string {
  if (typeof json === 'string') return quote(json);
  if (typeof json === 'number') return numberCode(json);
  if (isJsonList(json)) return `[${json.map(valueCode).join(', ')}]`;
  if (!isJsonObject(json)) return String(json);
  const [tag, content] = tagOf(json);
  const text = typeof content === 'string' ? content : '';
  if (tag === '$date') return `new Date(${quote(text)})`;
  if (tag === '$regexp') return regExpCode(text);
  if (tag === '$number') return String(Number(text));
  if (tag === '$bigint') return `BigInt(${quote(text)})`;
  if (tag === '$undefined') return 'undefined';
  if (tag === '$refuses') return `<a refusal, ${quote(text)}>`;
  if (tag !== undefined && !isJsonObject(content)) {
    return tag === '$varies' ? '<a value that varies>' : tag === '$throws' ? '<an error>' : '<a function>';
  }
  const entries = Object.entries(isJsonObject(content) ? content : json);
  const members = entries.map(([key, item]) => `${keyCode(key)}: ${valueCode(item)}`);
  return members.length === 0 ? '{}' : `{ ${members.join(', ')} }`;
}

function numberCode(value: number): string {
  const text = String(value).replace('e+', 'e');
  return /^-?\d{5,}$/.test(text) ? text.replace(/\B(?=(\d{3})+$)/g, '_') : text;
}

/** The engine escapes slashes and line breaks in a pattern's source, so its own rendering is a safe literal. */
function regExpCode(text: string): string {
  const end = text.lastIndexOf('/');
  try {
    return String(new RegExp(text.slice(1, end), text.slice(end + 1)));
  } catch {
    return `new RegExp(${quote(text.slice(1, end))}, ${quote(text.slice(end + 1))})`;
  }
}
