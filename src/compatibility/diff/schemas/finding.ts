/** One thing that the narrow schema allows and the wide one does not, unless it is `harmless`. */
export interface Finding {
  /** The sentence if the narrow schema is the old one, and if it is the new one. */
  readonly says: readonly [string, string];
  /** The step to the field that it is about, such as `.name` or `[]`. */
  readonly step?: string;
  readonly harmless?: boolean;
  /** Nothing is known of the keyword, so the change breaks in whichever direction it was made. */
  readonly unjudged?: boolean;
}

type Shown = string | number | undefined;

/** The finding that a keyword has one value in the narrow schema and another in the wide one. */
export function changed(keyword: string, narrow: Shown, wide: Shown, remark = ''): Finding {
  return { says: [describeChange(keyword, narrow, wide, remark), describeChange(keyword, wide, narrow, remark)] };
}

export function describeChange(keyword: string, old: Shown, next: Shown, remark = ''): string {
  if (old === undefined) return `${keyword} ${next} was added${remark}.`;
  if (next === undefined) return `${keyword} ${old} was removed${remark}.`;
  return `${keyword} changed from ${old} to ${next}${remark}.`;
}

export function noLongerAllowed(subject: string): Finding {
  return { says: [`${subject} is no longer allowed.`, `${subject} is now allowed.`] };
}

export const cannotBeJudged = ', which cannot be judged';
