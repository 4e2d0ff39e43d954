import type { MessageClass } from '../../shapes/message.js';
import type { HttpOptions } from '../../transports/http/http-options.js';

/** What the OpenAPI documents and the docs page say beyond the contracts. */
export interface DocsOptions {
  /** The introduction. */
  readonly description?: string;
  /** Each group's description, in the order to show them. Other groups follow by name. */
  readonly groups?: Readonly<Record<string, string>>;
  /** The messages to show first within their groups, in this order. Others follow by name. */
  readonly order?: readonly MessageClass[];
  readonly license?: { readonly name: string; readonly url?: string };
  /** `false` serves the documents without the page. */
  readonly page?: boolean;
}

/** The options of `createApi` that show in a document. */
export interface DocumentedOptions extends HttpOptions {
  readonly docs?: DocsOptions | false;
  /** Present if the author renders problems, whose form is then unknown. */
  readonly renderProblem?: unknown;
}
