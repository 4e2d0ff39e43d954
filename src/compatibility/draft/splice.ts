import type TypeScript from 'typescript';
import { width } from './layout.js';
import type { SourceFile } from './source-file.js';

/** Text to put in the place of a stretch of a file. */
export interface Splice {
  readonly start: number;
  readonly end?: number;
  readonly text: string;
}

/** The file's text with all splices made, in its own line endings. Those at one place keep their order. */
export function spliced({ text }: SourceFile, splices: readonly Splice[]): string {
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  let [result, at] = ['', 0];
  for (const splice of splices.toSorted((one, other) => one.start - other.start)) {
    result += text.slice(at, splice.start) + splice.text.replace(/\r?\n/g, newline);
    at = splice.end ?? splice.start;
  }
  return result + text.slice(at);
}

/** Adds items round those of a list, one a line, and leaves what stands in it as it is, comments too. */
export function spliceItems(
  list: TypeScript.ArrayLiteralExpression,
  first: readonly string[],
  last: readonly string[],
): Splice[] {
  const { text } = list.getSourceFile();
  const [open, close] = [list.getStart() + 1, list.getEnd() - 1];
  const line = [...first, ...last].join(', ');
  const { character } = list.getSourceFile().getLineAndCharacterOfPosition(open);
  if (open === close && !line.includes('\n') && character + line.length + ']);'.length <= width)
    return [{ start: open, text: line }];
  const [head, tail] = [list.elements[0], list.elements.at(-1)];
  const isSpread = head !== undefined && text.slice(open, head.getStart()).includes('\n');
  const indent = isSpread ? (/[ \t]*$/.exec(text.slice(open, head.getStart()))?.[0] ?? '') : '  ';
  const lines = (items: readonly string[]): string =>
    items.map((item) => `\n${indent}${item.replaceAll('\n  ', `\n${indent}`)},`).join('');
  const end = open + text.slice(open, close).trimEnd().length;
  return [
    { start: open, text: lines(first) + (head && !isSpread ? `\n${indent}` : '') },
    ...(tail && !list.elements.hasTrailingComma ? [{ start: tail.getEnd(), text: ',' }] : []),
    { start: end, text: lines(last) + (text.slice(end, close).includes('\n') ? '' : '\n') },
  ];
}
