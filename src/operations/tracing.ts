import type * as Telemetry from '@opentelemetry/api';
import type { RequestContext } from '../container/request-context.js';
import type { Reply } from '../dispatch/call.js';
import { loadPeer } from '../dispatch/load-peer.js';
import type { Awaitable, Plugin } from '../dispatch/plugin.js';
import { Problem } from '../shapes/problem.js';

/** Makes an OpenTelemetry span of each valid call, if a tracer provider is registered. */
export function tracing(): Plugin {
  let telemetry: typeof Telemetry | undefined;
  return {
    name: 'tracing',
    // First, so that the span covers what other plugins do around a handler, such as its commit.
    beforeRegister(host) {
      host.wrap(({ context }, next) => {
        const tracer = telemetry && registeredTracer(telemetry);
        return telemetry && tracer ? inSpan(telemetry, tracer, context, next) : next();
      });
    },
    register() {},
    async start() {
      telemetry = await loadPeer('@opentelemetry/api', 'tracing()', () => import('@opentelemetry/api'));
    },
  };
}

/** Until an SDK registers itself, the provider is a proxy with nothing behind it, whose spans would only cost time. */
function registeredTracer({ trace }: typeof Telemetry): Telemetry.Tracer | undefined {
  const provider: Telemetry.TracerProvider & Partial<Telemetry.ProxyTracerProvider> = trace.getTracerProvider();
  return provider.getDelegateTracer ? provider.getDelegateTracer('keelson') : provider.getTracer('keelson');
}

async function inSpan(
  telemetry: typeof Telemetry,
  tracer: Telemetry.Tracer,
  context: RequestContext,
  next: () => Awaitable<Reply>,
): Promise<Reply> {
  const { id, message, version, transport, caller } = context;
  const { parent, kind } = placeOf(telemetry, context);
  const attributes = {
    'keelson.request_id': id,
    'keelson.message': message,
    'keelson.version': version,
    'keelson.transport': transport,
    ...(caller && { 'keelson.caller': caller.id }),
  };
  const span = tracer.startSpan(message, { kind, attributes }, parent);
  try {
    const reply = await telemetry.context.with(telemetry.trace.setSpan(parent, span), next);
    span.setAttribute('keelson.status', reply.status);
    return reply;
  } catch (error) {
    // An error's own text may quote the payload, so only its code is recorded.
    const { status, code } = error instanceof Problem ? error : { status: 500, code: 'internal_error' };
    span.setAttributes({ 'keelson.status': status, 'error.type': code });
    if (status >= 500) span.setStatus({ code: telemetry.SpanStatusCode.ERROR });
    throw error;
  } finally {
    span.end();
  }
}

function placeOf(
  { context, propagation, trace, SpanKind, ROOT_CONTEXT }: typeof Telemetry,
  call: RequestContext,
): { parent: Telemetry.Context; kind: Telemetry.SpanKind } {
  // What is active around a job or a socket's call belongs to whatever opened the connection, long ago.
  if (call.transport === 'queue') return { parent: ROOT_CONTEXT, kind: SpanKind.CONSUMER };
  if (call.transport === 'socket') return { parent: ROOT_CONTEXT, kind: SpanKind.SERVER };
  const active = context.active();
  // The HTTP instrumentation, if it is on, has made the server's span already.
  if (call.transport === 'in-process' || trace.getSpan(active)) return { parent: active, kind: SpanKind.INTERNAL };
  const getter = { keys: () => [], get: (carrier: RequestContext, name: string) => carrier.header(name) };
  return { parent: propagation.extract(active, call, getter), kind: SpanKind.SERVER };
}
