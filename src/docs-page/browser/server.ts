/** The api, as the page calls it. Credentials are kept in memory only. */
export class Server {
  credentials: Readonly<Record<string, string>> = {};

  /** The URL of something beside this script. */
  urlOf(path: string): string {
    return new URL(path, import.meta.url).href;
  }

  /** Where declared routes begin, as the browser sees it: the endpoint's URL without the endpoint's path. */
  rootFor(endpoint: string): string {
    return this.urlOf('../'.repeat(endpoint.split('/').length)).slice(0, -1);
  }

  /** Rejects with the problem's `detail`. */
  async read<T>(path: string, headers = this.credentials): Promise<T> {
    const response = await fetch(this.urlOf(path), { headers });
    // The server that sent this script answers in the forms that it was compiled with.
    if (response.ok) return (await response.json()) as T;
    const problem: unknown = await response.json().catch(() => undefined);
    const detail: unknown = Reflect.get(Object(problem) as object, 'detail');
    const message = typeof detail === 'string' ? detail : `The server answered ${response.status}. Try again shortly.`;
    throw new Error(message, { cause: response.status });
  }
}
