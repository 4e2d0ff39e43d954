/** A media type, or a range of them such as `text/*`. */
export class MediaRange {
  readonly type: string;
  readonly subtype: string;
  private readonly parameters: readonly string[];

  constructor(readonly text: string) {
    const [essence = '', ...parameters] = text.toLowerCase().replace(/["\s]/g, '').split(';');
    [this.type = '', this.subtype = '*'] = essence.split('/');
    // UTF-8 is what is meant when nothing is said.
    this.parameters = parameters.filter((parameter) => parameter !== '' && parameter !== 'charset=utf-8');
  }

  /** Of several ranges that cover a type, the most specific one applies. */
  get specificity(): number {
    const named = [this.type !== '*', this.subtype !== '*', !this.subtype.startsWith('*')].filter(Boolean);
    return named.length * 100 + this.parameters.length;
  }

  covers(other: MediaRange): boolean {
    const { type, subtype, parameters } = this;
    return (
      (type === '*' || type === other.type) &&
      (subtype.startsWith('*') ? other.subtype.endsWith(subtype.slice(1)) : subtype === other.subtype) &&
      parameters.every((parameter) => other.parameters.includes(parameter))
    );
  }
}
