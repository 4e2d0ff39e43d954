import { createApi, Handles, Message, version } from 'keelson';

export const first = version('1.0.0', { released: '2025-01-01' });

/** A class with these decorators on these properties, in the order that they would be written. */
export function dto(fields, { name = 'Dto', base = class {}, initial = {} } = {}) {
  const model = class extends base {
    constructor() {
      super();
      Object.assign(this, structuredClone(initial));
    }
  };
  Object.defineProperty(model, 'name', { value: name });
  for (const [property, decorators] of Object.entries(fields)) {
    for (const decorate of decorators.toReversed()) decorate(model.prototype, property);
  }
  return model;
}

export function handlerOf(message, handle = (payload) => payload, options = undefined) {
  const handler = class {
    handle(payload, context) {
      return handle(payload, context);
    }
  };
  Handles(message, options)(handler);
  return handler;
}

/** Serves one class as the message `Call`. `call` gives the answer, and what the handler received. */
export function serve(model, { versions = [first], answer = undefined, message = {}, ...options } = {}) {
  Message('Call', message)(model);
  let received;
  const logged = [];
  const log = (fields, text) => logged.push(`${text} ${fields.err?.message ?? fields.error?.message ?? ''}`);
  const handler = handlerOf(model, (payload) => {
    received = payload;
    return answer ? answer(payload) : payload;
  });
  const logger = { info() {}, warn: log, error: log };
  const api = createApi({ title: 'Test', versions, handlers: [handler], logger, ...options });
  const call = async (payload, name = versions.at(-1).version) => {
    received = undefined;
    const { status, body } = await api.dispatch({ message: 'Call', version: name, payload });
    const errors = body?.errors ?? [];
    const codes = Object.fromEntries(errors.map(({ pointer, code }) => [pointer, code]));
    return { status, body, received, errors, codes, logged };
  };
  return Object.assign(call, { api });
}

/** The faults that stop an api of this message from starting, as one text. */
export function faultsOf(model, options = {}) {
  try {
    serve(model, options);
  } catch (error) {
    if (error.name !== 'ProjectError') throw error;
    return error.message;
  }
  return '';
}
