/**
 * The JSON Schema pattern that matches the same strings as an expression, if there is one. A pattern has no flags and
 * reads code points, where an expression without `u` reads UTF-16 units.
 */
export function patternOf(expression: unknown, modifiers: unknown): string | undefined {
  try {
    const { source, flags } =
      expression instanceof RegExp
        ? expression
        : new RegExp(String(expression), typeof modifiers === 'string' ? modifiers : undefined);
    if (/[^dgu]/.test(flags)) return undefined;
    if (flags.includes('u')) return source;
    const strict = withoutNeedlessEscapes(source);
    return readsUnits(source) ? undefined : new RegExp(strict, 'u').source;
  } catch {
    return undefined;
  }
}

const token = /\\[^]|\[(?:\\[^]|[^\]\\])*\]|[^]/g;

/** With `u`, escaping punctuation that needs none is a syntax error. */
function withoutNeedlessEscapes(source: string): string {
  return source.replace(token, (text) =>
    text.replace(/\\([^])/g, (escape, character: string) =>
      /[ !"#%&',:;<=>@_`~]/.test(character) || (character === '-' && text === escape) ? character : escape,
    ),
  );
}

/** Whether a character beyond U+FFFF, being two units and one code point, could change the verdict. */
function readsUnits(source: string): boolean {
  if (/[\ud800-\udfff]|\\u[dD][89a-fA-F]|\\[pPB1-9k]|\\u\{/.test(source)) return true;
  const tokens = source.match(token) ?? [];
  const wide = tokens.flatMap((text, at) => (matchesSurrogate(text) ? [at] : []));
  // A run takes both units, unless a lookaround or a second run can stop between them.
  if (wide.length > 0 && /\(\?<?[=!]/.test(source)) return true;
  return wide.some((at) => {
    if (tokens[at + 1] !== '*' && tokens[at + 1] !== '+') return true;
    const [next = '$', after = ''] = tokens.slice(at + 2);
    const isFenced = next !== '(' && next !== ')' && next !== '?' && !matchesSurrogate(next) && !/[*?{]/.test(after);
    return !isFenced;
  });
}

function matchesSurrogate(text: string): boolean {
  const isSet = text === '.' || /^\\[DSW]$/.test(text) || (text.startsWith('[') && text.length > 1);
  return isSet && ['\ud800', '\udfff'].some((unit) => new RegExp(text).test(unit));
}
