import { AsyncLocalStorage } from 'node:async_hooks';
import * as otel from '@opentelemetry/api';
import { Problem, tracing } from 'keelson';
import { describe, expect, it, onTestFinished } from 'vitest';
import { as, listeningParcels } from '../support/parcels.js';
import { exchange } from '../transports/exchange.js';

/** Registers the least that an SDK would, and gives the spans that have ended. */
function recordSpans(): object[] {
  const ended: object[] = [];
  const remote = otel.createContextKey('remote');
  function startSpan(name: string, { kind, attributes }: otel.SpanOptions, parent: otel.Context) {
    const record = { name, kind, attributes: { ...attributes }, parent: parent.getValue(remote), status: {} };
    return Object.assign(otel.trace.wrapSpanContext(otel.INVALID_SPAN_CONTEXT), {
      name,
      setAttribute: (key: string, value: unknown) => Object.assign(record.attributes, { [key]: value }),
      setAttributes: (more: object) => Object.assign(record.attributes, more),
      setStatus: (status: object) => (record.status = status),
      end: () => ended.push(record),
    });
  }
  const storage = new AsyncLocalStorage<otel.Context>();
  otel.trace.setGlobalTracerProvider({ getTracer: () => ({ startSpan }) as unknown as otel.Tracer });
  otel.context.setGlobalContextManager({
    active: () => storage.getStore() ?? otel.ROOT_CONTEXT,
    with: (context: otel.Context, work: () => unknown) => storage.run(context, work),
    disable: () => storage.disable(),
  } as unknown as otel.ContextManager);
  otel.propagation.setGlobalPropagator({
    extract: (context, carrier, getter) => context.setValue(remote, getter.get(carrier, 'traceparent')),
    inject() {},
    fields: () => [],
  });
  onTestFinished(() => [otel.trace, otel.context, otel.propagation].forEach((part) => part.disable()));
  return ended;
}

describe('tracing', () => {
  it("makes a span of each call, active in its handler and below the caller's trace", async () => {
    let active: unknown;
    const { url } = await listeningParcels([tracing()], {
      async script({ label }) {
        await Promise.resolve();
        active = otel.trace.getActiveSpan();
        if (label === 'refused') throw new Problem({ status: 422, code: 'heavy' });
        if (label === 'broken') throw new Error('private');
      },
    });
    const spans = recordSpans();
    const headers = { ...as('ann', '1'), traceparent: 'upstream' };
    for (const label of ['fine', 'refused', 'broken']) await exchange(url, `POST /parcels/${label}`, { headers });

    const attributes = { 'keelson.version': '1.0.0', 'keelson.caller': 'ann', 'keelson.status': 201 };
    expect(active).toMatchObject({ name: 'Ship' });
    expect(spans).toMatchObject([
      { name: 'Ship', kind: otel.SpanKind.SERVER, parent: 'upstream', attributes },
      { attributes: { 'keelson.status': 422, 'error.type': 'heavy' }, status: expect.toSatisfy((s) => !s.code) },
      { attributes: { 'error.type': 'internal_error' }, status: { code: otel.SpanStatusCode.ERROR } },
    ]);
    expect(JSON.stringify(spans)).not.toMatch(/private|secret/);
  });
});
