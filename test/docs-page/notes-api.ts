import { once } from 'node:events';
import { IsString } from 'class-validator';
import express from 'express';
import { behaviour, change, createApi, Describe, Message, Problem, version } from 'keelson';
import { dto, handlerOf } from '../shapes/dto.js';

export const markup = '<img src=x id=injected> **bold** [link](https://example.com)';

function message(name, options = {}, fields = {}) {
  const model = dto(fields, { name });
  Message(name, options)(model);
  return model;
}

/** A small api in whose every text there is markup. The tenants `red` and `blue` each have a message of their own. */
export function notesApi(options = {}, route = 'POST /notes') {
  const Note = message('Note', { route, group: markup, summary: markup }, { text: [Describe(markup), IsString()] });
  Describe(markup)(Note);
  Note.returns = dto({ text: [IsString()], author: [IsString()] }, { name: 'Saved' });
  const own = (name) => ({ plugins: [{ name, register: (host) => host.handle(handlerOf(message(name))) }] });
  const authenticate = (context) => {
    const tenant = context.header('x-key');
    if (tenant === 'wrong') throw new Problem({ status: 401, code: 'unauthorized', detail: `Not a key: ${markup}` });
    return tenant === undefined ? undefined : { id: tenant, tenant };
  };
  return createApi({
    title: markup,
    versions: [
      version('1.0.0', { released: '2020-01-01', deprecated: '2021-01-01', sunset: '2022-01-01' }),
      version('2.0.0', { released: '2020-06-01' }, [behaviour(markup)]),
      version('3.0.0', { released: '2021-01-01' }, [change([Note, Note.returns], markup).renamed('body', 'text')]),
    ],
    handlers: [handlerOf(Note, ({ text }, context) => ({ text, author: context.caller?.id }))],
    plugins: [{ name: 'keys', register: (host) => host.authenticate(authenticate, { headers: ['X-Key'] }) }],
    tenants: { red: own('RedOnly'), blue: own('BlueOnly') },
    docs: { description: markup, groups: { [markup]: markup } },
    ...options,
  });
}

/** Serves an api below `/shop` of an Express app, which answers all else with 418. */
export async function mounted(api) {
  const app = express()
    .use('/shop', api.router)
    .use((_, response) => response.sendStatus(418));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => (server.closeAllConnections(), server.close(), api.close());
  return { url: `http://127.0.0.1:${server.address().port}/shop`, close };
}
