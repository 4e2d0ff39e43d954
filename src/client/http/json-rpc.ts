import { Problem } from '../../shapes/problem.js';
import type { Values } from '../../shapes/shape.js';
import { isValues } from '../../shapes/values.js';
import type { Draft } from '../call.js';
import type { Settled } from '../settled.js';
import type { Reply } from './exchange.js';
import { isRefusal, problemFrom } from './problem-from.js';
import type { HttpRequest } from './request.js';

/** For a server whose own rendering of a problem has no status. */
const statusByCode = new Map<unknown, number>([
  [-32601, 404],
  [-32603, 500],
]);

/** A batch in which each call's id is its position. */
export function rpcRequest(drafts: readonly Draft[], url: string): HttpRequest {
  const body = drafts.map(({ edition, payload }, id) => ({
    jsonrpc: '2.0',
    id,
    method: edition.name,
    params: payload,
  }));
  return { method: 'POST', url, body };
}

/** How each of `count` calls ended, or why the batch as a whole failed. */
export function rpcOutcomes(reply: Reply, count: number): Settled<unknown>[] | Problem {
  const { status, json } = reply;
  if (status !== 200) return problemFrom(reply);
  if (!Array.isArray(json))
    return isValues(json) && isValues(json.error) ? refusal(reply, json.error) : problemFrom(reply);
  // JSON-RPC lets a server answer in any order.
  const byId = new Map(json.filter(isValues).map((answer) => [answer.id, answer]));
  return Array.from({ length: count }, (_, id): Settled<unknown> => {
    const answer = byId.get(id);
    if (isValues(answer?.error)) return { status: 'rejected', reason: refusal(reply, answer.error) };
    if (answer !== undefined && 'result' in answer) return { status: 'fulfilled', value: answer.result };
    const detail = `The batch's answer has nothing for the call at index ${id}, which may or may not have taken effect.`;
    return { status: 'rejected', reason: new Problem({ status: 502, code: 'invalid_response', detail }) };
  });
}

function refusal(reply: Reply, error: Values): Problem {
  const body = isValues(error.data) ? error.data : error;
  return problemFrom(reply, body, isRefusal(body.status) ? body.status : (statusByCode.get(error.code) ?? 400));
}
