import type { Request } from 'express';
import type { Caller } from '../../container/request-context.js';

export interface PageRequest {
  readonly request: Request;
  readonly query: Readonly<Record<string, readonly string[]>>;
  /** Runs the authenticator; rejects with its `Problem`. */
  readonly identify: () => Promise<{ caller: Caller | undefined }>;
}

export interface PageAnswer {
  readonly status?: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string | Buffer;
}

/** Something to `GET` below the endpoint that is no message. It refuses by throwing a `Problem`. */
export type Page = (request: PageRequest) => PageAnswer | Promise<PageAnswer>;

/** Finds the page for what follows the endpoint's path and a slash. */
export type Pages = (name: string) => Page | undefined;
