import { Problem, type ProblemOptions } from '../../shapes/problem.js';
import { isValues } from '../../shapes/values.js';
import type { Reply } from './exchange.js';

/** Why a reply is no success. `body` and `status` are given for one error of a JSON-RPC answer. */
export function problemFrom(reply: Reply, body = reply.json, status = reply.status): Problem {
  const { target, failure, text } = reply;
  if (failure !== undefined) {
    const detail =
      `${target} got no answer: ${reasonOf(failure.error)}. The call may or may not have taken effect. ` +
      'Check the URL and the network and, in a browser, the server\'s "cors" option.';
    return new Problem({ status: 503, code: 'network_error', detail, cause: failure.error });
  }

  // A handler may let this problem escape, so it takes no header that would be wrong in that handler's own answer.
  const retryAfter = reply.headers.get('retry-after');
  const requestId = reply.headers.get('request-id');
  const common = {
    status: isRefusal(status) ? status : 502,
    headers: { ...(retryAfter !== null && { 'Retry-After': retryAfter }) },
    extensions: { ...(requestId !== null && { requestId }) },
  };
  if (isValues(body) && typeof body.code === 'string' && isRefusal(status)) {
    const { code, title, detail, errors, status: _status, ...members } = body;
    const extensions = { ...common.extensions, ...members };
    return new Problem({
      ...common,
      code,
      title: textOf(title),
      detail: textOf(detail),
      errors: errorsOf(errors),
      extensions,
    });
  }

  const cause = { body: body ?? text };
  if (status >= 200 && status <= 299) {
    const detail = `${target} answered ${status}, but not with this api's JSON in UTF-8. Check the URL and any proxy on the way.`;
    return new Problem({ ...common, code: 'invalid_response', detail, cause });
  }
  if (status < 400) {
    const detail = `${target} was answered with a redirect, which is not followed. Give the client the api's final URL.`;
    return new Problem({ ...common, code: 'redirected', detail, cause });
  }
  const detail = `${target} was answered with status ${status} and no problem of this api, as a proxy does. "cause" has the body.`;
  return new Problem({ ...common, code: 'http_error', title: `HTTP ${status}`, detail, cause });
}

export function isRefusal(status: unknown): status is number {
  return typeof status === 'number' && Number.isInteger(status) && status >= 400 && status <= 599;
}

function errorsOf(errors: unknown): ProblemOptions['errors'] {
  if (!Array.isArray(errors)) return undefined;
  return errors.filter(isValues).map(({ pointer, code, detail }) => {
    return { pointer: textOf(pointer) ?? '', code: textOf(code), detail: textOf(detail) };
  });
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** Node says "fetch failed", and keeps the reason in `cause`. */
function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause instanceof Error && error.cause.message) || error.message;
}
