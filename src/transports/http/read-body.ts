import type { Request } from 'express';
import type { Limits } from '../../dispatch/limits.js';
import { Problem } from '../../shapes/problem.js';
import { isTooDeep } from '../../shapes/too-deep.js';
import { parseJson, tooDeep, type Json } from '../parse-json.js';
import { afterReads } from './after-reads.js';
import { decodeText } from './decode-text.js';
import { decompressorFor } from './decompressor-for.js';
import { isJsonType, parameterValues } from './media-type.js';
import { receiveBytes, tooLarge } from './receive-bytes.js';

/** Compression makes a body that does not compress a little larger. */
const compressionOverhead = 1024;

export function hasBody({ headers }: Request): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/** A request's body as JSON, or rejects with a `Problem`. `envelope` is as for `parseJson`. */
export async function readBody(request: Request, limits: Limits, envelope = 0): Promise<Json> {
  if (!hasBody(request)) return nothing();
  const { 'content-type': type, 'content-encoding': coding, 'content-length': declared } = request.headers;
  // NaN for a chunked body, which may yet turn out to be empty and then needs no media type.
  const length = Number(declared);
  if (length > 0) checkType(type);
  const decompress = coding === undefined ? undefined : decompressorFor(coding, limits.bodyBytes);
  const maxBytes = limits.bodyBytes + (decompress === undefined ? 0 : compressionOverhead);
  if (length > maxBytes) throw tooLarge(limits.bodyBytes);

  let bytes: Buffer;
  if (request.readableEnded || request.readableDidRead) {
    const body: unknown = request.body;
    if (!Buffer.isBuffer(body)) return adopt(request, body, limits, envelope);
    if (body.length > limits.bodyBytes) throw tooLarge(limits.bodyBytes);
    bytes = body;
  } else {
    if (request.readableEncoding !== null) throw takenByMiddleware();
    // A body that came with its headers is buffered by then, and then needs neither listeners nor a timer.
    if (request.readableLength === 0) await afterReads();
    const isBuffered = request.readableLength === length && !request.destroyed;
    bytes = isBuffered ? takeBuffered(request) : await receiveBytes(request, limits, maxBytes);
    if (decompress !== undefined && bytes.length > 0) bytes = await decompress(bytes);
  }
  if (bytes.length === 0) return nothing();
  if (declared === undefined) checkType(type);
  const text = decodeText(bytes, parameterValues(type, 'charset')[0]);
  return parseJson(typeof text === 'string' ? text : await text, limits.depth, envelope);
}

function takeBuffered(request: Request): Buffer {
  // No encoding is set on the stream, so it gives bytes.
  const bytes = request.read() as Buffer;
  request.resume();
  return bytes;
}

/** A body that earlier middleware has decoded or parsed is held to every rule that can still be checked. */
function adopt(request: Request, body: unknown, limits: Limits, envelope: number): Json {
  if (body === '' || (body === undefined && !request.readableDidRead)) return nothing();
  checkType(request.headers['content-type']);
  if (body === undefined) throw takenByMiddleware();
  if (typeof body !== 'string' && isTooDeep(body, limits.depth + envelope)) throw tooDeep(limits.depth);
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  if (Buffer.byteLength(text) > limits.bodyBytes) throw tooLarge(limits.bodyBytes);
  return typeof body === 'string' ? parseJson(text, limits.depth, envelope) : { value: doubted(body), exact: false };
}

/** The digits that were sent are gone, so any whole number past the safe ones may have been misread. */
function doubted(value: unknown): unknown {
  if (typeof value === 'number') {
    // From 1e21 on, JSON writers use an exponent and promise no exactness.
    return Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) < 1e21 ? Infinity : value;
  }
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(doubted);
  // A reviver may have made dates, and a payload is plain JSON.
  if (value instanceof Date) return value.toJSON();
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, doubted(child)]));
}

function checkType(type: string | undefined): void {
  if (type === 'application/json' || (type !== undefined && isJsonType(type))) return;
  const found = type === undefined ? 'has no Content-Type' : `is marked as ${JSON.stringify(type.slice(0, 100))}`;
  const detail = `The body ${found}. Send JSON with the header "Content-Type: application/json".`;
  throw new Problem({ status: 415, code: 'unsupported_media_type', detail });
}

function takenByMiddleware(): Error {
  return new Error("Middleware has taken the request's bytes and left no request.body. Put api.router before it.");
}

function nothing(): Json {
  return { value: {}, exact: true };
}
