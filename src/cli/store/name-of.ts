import type { Who } from '../../store/stored-name.js';

/** A caller for a terminal. Ids come from outside, so characters that could move the cursor are spelt out. */
export function nameOf({ caller, tenant }: Who): string {
  if (caller === null) return '(anonymous)';
  const name = tenant === null || tenant === caller || tenant === '*' ? caller : `${caller} (tenant ${tenant})`;
  return name.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}
