/** A sentence whose names are set apart, so that Markdown and the page can each show them as code, and as text. */
export type Phrase = readonly (string | { readonly code: string })[];

/** A template in which a string is a name, and a phrase is taken as it is. */
export function phrase(words: TemplateStringsArray, ...inserts: readonly (string | Phrase)[]): Phrase {
  return words.flatMap((text, at) => {
    const insert = inserts[at] ?? [];
    return [text, ...(typeof insert === 'string' ? [{ code: insert }] : insert)].filter((part) => part !== '');
  });
}

/** "a, b and c" */
export function listed(items: readonly Phrase[]): Phrase {
  return items.flatMap((item, at) => [...(at === 0 ? [] : [at === items.length - 1 ? ' and ' : ', ']), ...item]);
}
