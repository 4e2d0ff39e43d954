import type { DocumentedOptions } from '../compatibility/openapi/docs-options.js';
import type { ApiDescription, DescribedMessage } from '../dispatch/api-description.js';
import type { PageAnswer, PageRequest } from '../transports/http/page.js';
import { jsonType } from '../transports/http/send-outcome.js';

const maxCharacters = 16 * 1024 * 1024;
const maxEntries = 256;

// They differ by tenant, and the headers that say which tenant are not known here.
const headers = { 'Content-Type': jsonType, 'Cache-Control': 'private, no-store', 'X-Content-Type-Options': 'nosniff' };

/** Answers with JSON that depends on the caller's messages. Callers share an entry only if they have the same ones. */
export class CallerDocuments {
  readonly #texts = new Map<string, string>();
  #characters = 0;

  constructor(private readonly describe: () => ApiDescription<DocumentedOptions>) {}

  /** `name` is all else that the document depends on. */
  async answer(
    { identify }: PageRequest,
    name: readonly string[],
    make: (messages: readonly DescribedMessage[]) => object,
  ): Promise<PageAnswer> {
    const description = this.describe();
    const messages = await description.messagesFor((await identify()).caller);
    const numbers = new Map(description.messages.map(({ message }, at) => [message, at]));
    const seen = messages.map(({ message, extraRoutes }) => [
      numbers.get(message),
      ...extraRoutes.map(({ audience }) => audience),
    ]);
    const key = JSON.stringify([name, seen]);
    return { headers, body: this.#texts.get(key) ?? this.#keep(key, JSON.stringify(make(messages))) };
  }

  #keep(key: string, text: string): string {
    this.#texts.set(key, text);
    this.#characters += text.length;
    for (const [oldest, { length }] of this.#texts) {
      if (oldest === key || (this.#characters <= maxCharacters && this.#texts.size <= maxEntries)) break;
      this.#texts.delete(oldest);
      this.#characters -= length;
    }
    return text;
  }
}
