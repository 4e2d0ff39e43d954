import { STATUS_CODES } from 'node:http';
import type { Request, RequestHandler, Response } from 'express';
import { Problem } from '../../shapes/problem.js';

/** The problems that Keelson has names for, by the `type` that Express's body parsers give them. */
const parserCodes = new Map<unknown, string>([
  ['entity.parse.failed', 'malformed_body'],
  ['entity.too.large', 'body_too_large'],
]);

/**
 * Runs Express middleware in order, then `done`, with an error if one failed. An Express router would do the same, but
 * ends each run with a turn of the event loop.
 */
export function runMiddleware(
  middleware: readonly RequestHandler[],
  request: Request,
  response: Response,
  done: (error?: unknown) => void,
): void {
  let index = 0;
  const fail = (error: unknown): void => done(asProblem(error ?? new Error('Middleware failed with no reason.')));
  const next = (error?: unknown): void => {
    if (error && error !== 'route' && error !== 'router') return fail(error);
    const handler = error === 'router' ? undefined : middleware[index++];
    if (handler === undefined) return done();
    try {
      const result = handler(request, response, next);
      if (result instanceof Promise) result.catch(fail);
    } catch (thrown) {
      fail(thrown);
    }
  };
  next();
}

/** Express middleware refuses with http-errors, whose `expose` says that the message is meant for the caller. */
function asProblem(error: unknown): unknown {
  if (!(error instanceof Error && 'expose' in error && error.expose === true && 'status' in error)) return error;
  const status = Number(error.status);
  const title = status >= 400 && status < 500 ? STATUS_CODES[status] : undefined;
  if (title === undefined) return error;
  const code = parserCodes.get('type' in error && error.type) ?? title.toLowerCase().replace(/\W+/g, '_');
  return new Problem({ status, code, detail: error.message, cause: error });
}
