/** Hands out names that OpenAPI allows and that differ in more than letter case, as generators make files of them. */
export class Names {
  readonly #taken: Set<string>;

  constructor(reserved: readonly string[] = []) {
    this.#taken = new Set(reserved.map((name) => name.toLowerCase()));
  }

  take(wanted: string): string {
    const stem = wanted.replace(/[^\w.-]/gu, (character) => `_${character.codePointAt(0)?.toString(16)}`) || 'Model';
    let name = stem;
    for (let count = 2; this.#taken.has(name.toLowerCase()); count++) name = `${stem}${count}`;
    this.#taken.add(name.toLowerCase());
    return name;
  }
}
