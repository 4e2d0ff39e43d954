/** A regular expression, as far as writing a string for it needs. */
export type Pattern =
  | { readonly kind: 'characters'; readonly among: readonly string[] }
  | { readonly kind: 'group'; readonly options: readonly (readonly Pattern[])[]; readonly names: readonly string[] }
  | { readonly kind: 'repeat'; readonly item: Pattern; readonly min: number; readonly max: number }
  | { readonly kind: 'lookahead'; readonly item: Pattern }
  | { readonly kind: 'reference'; readonly name: string };

const printable = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at));
const alphabet = [...new Set(['a', 'A', '1', ...printable, ...'\t\néÉßñЖжΩλאع中あア한ก٣€😀'])];
const nothing: Pattern = { kind: 'group', options: [[]], names: [] };

const escape = String.raw`\\(?:u\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[pP]\{[^}]*\}|c[A-Za-z]|[^])`;
const opening = /\((?:\?(?:<?[=!]|<([^>]+)>|[a-z-]*:))?/y;
const reference = /\\(?:([1-9]\d*)|k<([^>]+)>)/y;
const anchor = /[$^]|\\[bB]/y;
const character = new RegExp(String.raw`\[(?:\\[^]|[^\]\\])*\]|${escape}|[^]`, 'uy');
const quantifier = /(?:([*+?])|\{(\d+)(,(\d*))?\})\??/y;

/** What it cannot honour, such as a negative lookahead, it passes over: the real rule judges every string after. */
export function parsePattern({ source, flags }: RegExp): Pattern {
  let at = 0;
  let groups = 0;

  function take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = at;
    const found = token.exec(source);
    if (found !== null) at = token.lastIndex;
    return found;
  }

  function group(names: readonly string[]): Pattern {
    const options: Pattern[][] = [[]];
    while (at < source.length && take(/\)/y) === null) {
      if (take(/\|/y)) options.push([]);
      else options.at(-1)?.push(repeated(atom()));
    }
    return { kind: 'group', options, names };
  }

  function atom(): Pattern {
    const [opened, name] = take(opening) ?? [];
    if (opened !== undefined) {
      const captures = opened === '(' || name !== undefined;
      const item = group(captures ? [String(++groups), ...(name === undefined ? [] : [name])] : []);
      if (opened === '(?=') return { kind: 'lookahead', item };
      return /[=!]$/.test(opened) ? nothing : item;
    }
    if (take(anchor)) return nothing;
    const referred = take(reference);
    if (referred) return { kind: 'reference', name: referred[1] ?? referred[2] ?? '' };
    return { kind: 'characters', among: charactersOf(take(character)?.[0] ?? '', flags) };
  }

  function repeated(item: Pattern): Pattern {
    const found = take(quantifier);
    if (found === null) return item;
    const [, sign, min, comma, max] = found;
    if (sign) return { kind: 'repeat', item, min: sign === '+' ? 1 : 0, max: sign === '?' ? 1 : Infinity };
    return { kind: 'repeat', item, min: Number(min), max: Number(comma ? max || Infinity : min) };
  }

  return group([]);
}

/** The engine itself says which characters a class holds, among common ones and those that the class names. */
function charactersOf(source: string, flags: string): string[] {
  const named = [...source.matchAll(/\\(?:u\{(\w+)\}|u(\w{4})|x(\w{2}))/g)]
    .map((found) => parseInt(found[1] ?? found[2] ?? found[3] ?? '', 16))
    .flatMap((code) => (code <= 0x10ffff ? [String.fromCodePoint(code)] : []));
  try {
    const test = new RegExp(`^(?:${source})$`, flags.replace(/[gmy]/g, ''));
    const among = [...new Set([...alphabet, ...source, ...named, '\r'])].filter((one) => test.test(one));
    return among.length > 0 ? among : [...named, source].slice(0, 1);
  } catch {
    return [source];
  }
}
