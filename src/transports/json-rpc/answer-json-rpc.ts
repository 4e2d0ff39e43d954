import type { Outcome } from '../../dispatch/call.js';
import type { Dispatcher, Greeting } from '../../dispatch/dispatcher.js';
import { Problem } from '../../shapes/problem.js';
import { isTooDeep } from '../../shapes/too-deep.js';
import { parseJson, tooDeep, type Json } from '../parse-json.js';
import { payloadOf } from '../payload-of.js';
import { takeVersionField } from '../take-version-field.js';
import { readEnvelope, type Envelope, type Id } from './read-envelope.js';

/** What to send back for one body or frame. */
export interface JsonRpcAnswer {
  /** `undefined` if there were only notifications. */
  readonly text: string | undefined;
  /** How each call ended, notifications included. */
  readonly outcomes: readonly Outcome[];
}

type Runner = Pick<Dispatcher, 'run' | 'refuse' | 'limits'>;

/** A batch and a request object stand around each payload. */
export const envelopeLevels = 2;

const serverError = -32000;
const standardCodes = new Map([
  ['malformed_body', -32700],
  ['invalid_request', -32600],
  ['batch_too_large', -32600],
  ['body_too_deep', -32600],
  ['unknown_message', -32601],
  ['validation_failed', -32602],
  ['internal_error', -32603],
]);

/**
 * Runs a JSON-RPC 2.0 call or batch, in order, and never rejects. Each call goes through the pipeline on its own, as
 * `greeting` describes it. `versionField` is a member of `params` that may name a version.
 */
export async function answerJsonRpc(
  dispatcher: Runner,
  greeting: Greeting,
  body: string | Json,
  versionField?: string,
): Promise<JsonRpcAnswer> {
  let json: Json;
  try {
    json = typeof body === 'string' ? parseJson(body, dispatcher.limits.depth, envelopeLevels) : body;
    if (Array.isArray(json.value)) checkBatch(json.value.length, dispatcher.limits.batch);
  } catch (error) {
    return refuseJsonRpc(dispatcher.refuse(error, greeting.id));
  }

  const isBatch = Array.isArray(json.value);
  const outcomes: Outcome[] = [];
  const responses: string[] = [];
  for (const item of Array.isArray(json.value) ? json.value : [json.value]) {
    const envelope = readEnvelope(item);
    const outcome =
      'fault' in envelope
        ? dispatcher.refuse(invalidRequest(envelope.fault), greeting.id)
        : await run(dispatcher, { ...greeting, position: outcomes.length }, envelope, json.exact, versionField);
    outcomes.push(outcome);
    if (envelope.id === undefined) continue;
    try {
      responses.push(respond(envelope.id, outcome));
    } catch (error) {
      responses.push(respond(envelope.id, dispatcher.refuse(error, outcome.id, outcome.version)));
    }
  }
  return { text: isBatch && responses.length > 0 ? `[${responses.join(',')}]` : responses[0], outcomes };
}

/** The answer when no call could be made out at all. */
export function refuseJsonRpc(outcome: Outcome): JsonRpcAnswer {
  return { text: respond(null, outcome), outcomes: [outcome] };
}

function run(
  dispatcher: Runner,
  greeting: Greeting,
  { method, params }: Envelope,
  exact: boolean,
  versionField: string | undefined,
): Outcome | Promise<Outcome> {
  const { limits } = dispatcher;
  const taken = versionField === undefined ? undefined : takeVersionField(params, versionField);
  return dispatcher.run({
    ...greeting,
    target: method,
    versions: taken === undefined ? greeting.versions : [...greeting.versions, ...taken.versions],
    input() {
      if (isTooDeep(params, limits.depth)) throw tooDeep(limits.depth);
      return { body: payloadOf({ value: taken === undefined ? params : taken.rest, exact }, limits) };
    },
  });
}

function checkBatch(size: number, limit: number): void {
  if (size === 0) throw invalidRequest('The batch is empty. Put at least one call in it.');
  if (size <= limit) return;
  const detail = `The batch has ${size} calls and none was run. Send at most ${limit} at a time.`;
  throw new Problem({ status: 400, code: 'batch_too_large', detail });
}

function invalidRequest(detail: string): Problem {
  return new Problem({ status: 400, code: 'invalid_request', detail });
}

function respond(id: Id, { problem, body, version }: Outcome): string {
  if (problem === undefined) return JSON.stringify({ jsonrpc: '2.0', id, result: body ?? null });
  const standard = standardCodes.get(problem.code) ?? serverError;
  // Once a version is chosen the request was sound, so a handler's own `invalid_request` must not say otherwise.
  const blamesRequest = standard === -32700 || problem.code === 'invalid_request';
  const code = blamesRequest && version !== undefined ? serverError : standard;
  return JSON.stringify({ jsonrpc: '2.0', id, error: { code, message: problem.title, data: body } });
}
