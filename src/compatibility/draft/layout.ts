export const width = 120;

/** Code that Prettier keeps on one line if it fits, and otherwise spreads with one item a line. */
export interface Group {
  readonly open: string;
  readonly items: readonly Code[];
  readonly close: string;
  /** Prettier spreads a list of several objects however short it is. */
  readonly isSpread?: boolean;
}

export type Code = string | Group;

export function flat(code: Code): string {
  if (typeof code === 'string') return code;
  const pad = code.open.endsWith('{') && code.items.length > 0 ? ' ' : '';
  return `${code.open}${pad}${code.items.map(flat).join(', ')}${pad}${code.close}`;
}

/** The code's lines, without the indentation of the first. `trailing` is how many characters follow it. */
export function layout(code: Code, indent: string, trailing = 0): string {
  const line = flat(code);
  if (typeof code === 'string' || (indent.length + line.length + trailing <= width && !mustSpread(code))) return line;
  const last = code.items.at(-1);
  if (code.open.endsWith('(') && typeof last === 'object' && last.open === '{') {
    // A call hugs an object that is its last argument.
    const open = `${code.open}${[...code.items.slice(0, -1).map(flat), '{'].join(', ')}`;
    if (indent.length + open.length <= width)
      return spread({ open, items: last.items, close: `}${code.close}` }, indent);
  }
  return spread(code, indent);
}

function mustSpread(code: Code): boolean {
  return typeof code !== 'string' && (code.isSpread === true || code.items.some(mustSpread));
}

function spread({ open, items, close }: Group, indent: string): string {
  const inner = `${indent}  `;
  return `${open}\n${items.map((item) => `${inner}${layout(item, inner, 1)},\n`).join('')}${indent}${close}`;
}

export function call(callee: string, ...items: Code[]): Group {
  return { open: `${callee}(`, items, close: ')' };
}

export function object(items: readonly Code[], key = ''): Group {
  return { open: `${key}{`, items, close: '}' };
}
