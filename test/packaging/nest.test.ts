import { cpSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { Shell } from './shell.js';

let url: string;

beforeAll(async () => {
  const shell = new Shell(mkdtempSync(join(inject('scratch'), 'nest-')));
  cpSync(new URL('../adoption/nest', import.meta.url), shell.cwd, { recursive: true });
  await shell.run(`npm install '${inject('tarball')}' && npm run build`);
  const server = await shell.serve('node dist/main.js');
  url = server.url;
  return server.stop;
});

async function call(method: string, path: string, payload?: object, headers = {}) {
  const body = JSON.stringify(payload);
  const response = await fetch(url + path, {
    method,
    headers: { 'Content-Type': 'application/json', ...headers },
    body,
  });
  return { status: response.status, version: response.headers.get('Api-Version'), body: await response.json() };
}

describe('a NestJS app on class-validator 0.14 that mounts Keelson for one route', () => {
  it("serves both versions there, from the service that Nest's controllers use", async () => {
    expect(await call('POST', '/cats', { name: 'Tom', years: 3 })).toEqual({
      status: 201,
      version: '1.0.0',
      body: { id: 1, name: 'Tom', years: 3 },
    });
    await call('POST', '/cats', { name: 'Kit', age: null }, { 'Api-Version': '2.0.0' });
    const cats = [
      { id: 1, name: 'Tom', age: 3 },
      { id: 2, name: 'Kit', age: null },
    ];
    expect(await call('GET', '/cats')).toEqual({ status: 200, version: null, body: cats });
  });

  it("refuses in the caller's own names there", async () => {
    const { body } = await call('POST', '/cats', { name: 'Tom', years: -1 });
    expect(body.errors).toMatchObject([{ pointer: '/years', code: 'min' }]);
  });

  it("leaves the same DTO to Nest's ValidationPipe on its other routes", async () => {
    expect((await call('PUT', '/cats/1', { name: 'Tom', age: -1 })).body).toMatchObject({
      statusCode: 400,
      message: ['age must not be less than 0'],
    });
  });
});
