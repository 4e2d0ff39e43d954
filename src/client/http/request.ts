/** A request without its headers. */
export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  /** JSON data; `undefined` for no body. */
  readonly body?: unknown;
}
