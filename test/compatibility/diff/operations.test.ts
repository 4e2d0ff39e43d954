import { describe, expect, it } from 'vitest';
import { diffDocuments } from '../../../src/compatibility/diff/diff-documents.js';
import { printDifferences } from '../../../src/compatibility/diff/print-differences.js';
import { accepting, breaks, json, withOperation } from './documents.js';

const [string, integer] = [{ type: 'string' }, { type: 'integer' }];
const strings = { type: 'array', items: string };
const withPaths = (paths: object, rest?: object): object => ({ openapi: '3.1.0', paths, ...rest });
const taking = (...parameters: object[]): object => withOperation({ parameters });
const query = (rest: object = {}): object => ({ in: 'query', name: 'q', schema: string, ...rest });
const content = (...types: string[]): object => ({ content: Object.fromEntries(types.map((type) => [type, {}])) });
const body = (requestBody: object): object => withOperation({ requestBody });
const responding = (responses: object): object => withOperation({ responses });
const header = (rest: object): object => responding({ 200: { headers: { 'X-Left': { schema: integer, ...rest } } } });
const securitySchemes = {
  key: { type: 'apiKey', in: 'header', name: 'X-Key' },
  sameKey: { type: 'apiKey', in: 'header', name: 'x-key' },
  oauth: { type: 'oauth2', flows: { password: { tokenUrl: '/token' } } },
  moreFlows: { type: 'oauth2', flows: { password: { tokenUrl: '/token' }, implicit: { authorizationUrl: '/ask' } } },
};
const secured = (...security: object[]): object => withOperation({}, { security, components: { securitySchemes } });
const webhook = (post: object): object => ({ openapi: '3.1.0', webhooks: { paid: { post } } });
const callback = (post: object): object => withOperation({ callbacks: { done: { '{$request.body#/url}': { post } } } });
const [short, long] = [json({ maxLength: 1 }), json({ maxLength: 2 })];

it.each<[string, object, object]>([
  ['The operation was removed', withOperation({}), withPaths({ '/things': {} })],
  ['query q: A required parameter was added', taking(), taking(query({ required: true }))],
  ['cookie q: It is now required', taking(query({ in: 'cookie' })), taking(query({ in: 'cookie', required: true }))],
  ['query q: The type string', taking(query()), taking(query({ schema: integer }))],
  ['query q: The type array', taking(query({ schema: strings })), taking(query())],
  ['allowEmptyValue', taking(query({ allowEmptyValue: true })), taking(query())],
  ['query q application/json: maxLength', taking(query(long)), taking(query(short))],
  ['A body is now required', body(long), body({ ...long, required: true })],
  ['body application/json: The media type was removed', body(long), withOperation({})],
  ['text/csv: The media type was removed', body(content('text/csv', 'text/plain')), body(content('text/plain'))],
  ['text/*: The media type was removed', body(content('text/*')), body(content('text/plain'))],
  ['404 body application/json: maxLength', responding({ '4XX': short }), responding({ '4xx': short, 404: long })],
  ['500 body application/json: maxLength', responding({ 500: short }), responding({ default: long })],
  ['2XX: The status was added', responding({ 200: {} }), responding({ '2XX': {} })],
  ['was removed', responding({ 200: content('text/csv', 'text/plain') }), responding({ 200: content('text/csv') })],
  ['was widened', responding({ 200: content('text/csv') }), responding({ 200: content('text/*') })],
  ['200 header X-Left: It is no longer required', header({ required: true }), header({})],
  ['200 header X-Left: An optional header was removed', header({}), responding({ 200: {} })],
  ['no credentials is no longer enough', secured(), secured({ key: [] })],
  ['key (header x-key) is no longer enough', secured({ key: [] }, { oauth: [] }), secured({ oauth: [] })],
  ['key (header x-key) is no longer enough', secured({ key: [] }), secured({ key: [], oauth: [] })],
  ['scope read', secured({ oauth: ['read'] }), secured({ oauth: ['read', 'write'] })],
  ['implicit', secured({ moreFlows: [] }), secured({ oauth: [] })],
  ['The operation was removed', webhook({}), withPaths({})],
  ['maxLength changed from 1 to 2', webhook({ requestBody: short }), webhook({ requestBody: long })],
  ['maxLength changed from 1 to 2', callback({ requestBody: short }), callback({ requestBody: long })],
  ['maxLength changed from 2 to 1', callback({ responses: { 200: long } }), callback({ responses: { 200: short } })],
])('breaks with "%s", and not the other way round', (named, old, next) => {
  expect(breaks(old, next).join()).toContain(named);
  expect(breaks(next, old)).toEqual([]);
});

it.each<[string, object, object]>([
  ['style changed', taking(query({ schema: strings })), taking(query({ schema: strings, explode: false }))],
  ['It is now written by', taking(query()), taking(query(json(string)))],
  ['The status was', responding({ 200: {}, default: {} }), responding({ 201: {} })],
  ['$ref', body({ $ref: 'a.yaml' }), body({ $ref: 'b.yaml' })],
  ['$ref', taking({ $ref: 'a.yaml' }), taking({ $ref: 'b.yaml' })],
  ['$ref', withPaths({ '/a': { $ref: 'a.yaml' } }), withPaths({ '/a': { $ref: 'b.yaml' } })],
  ['malformed', taking(query()), taking(query({ in: 'Query' }))],
  ['required "yes"', taking(query()), taking(query({ required: 'yes' }))],
  ['timeout', withOperation({ timeout: 1 }), withOperation({ timeout: 2 })],
  [
    'encoding of file: contentType',
    body({ content: { 'multipart/form-data': { encoding: { file: { contentType: 'image/png' } } } } }),
    body({ content: { 'multipart/form-data': { encoding: { file: { contentType: 'image/gif' } } } } }),
  ],
])('breaks with "%s" in both directions, but not against itself', (named, old, next) => {
  expect(breaks(old, next).join()).toContain(named);
  expect(breaks(next, old).join()).toContain(named);
  expect(diffDocuments(old, structuredClone(old))).toEqual([]);
});

describe('two documents with the same wire', () => {
  const id = (name: string, schema: object): object => ({ in: 'path', name, required: true, schema });
  const version = (value: string): object => ({ in: 'header', name: 'V', schema: { const: value } });

  it.each<[string, object, object]>([
    [
      'path parameters have other names',
      withPaths({ '/{a}/{b}': { get: { parameters: [id('a', integer), id('b', string)] } } }),
      withPaths({ '/{b}/{a}': { parameters: [id('a', string), id('b', integer)], get: {} } }),
    ],
    ['a header is spelt in another case', taking(query({ in: 'header' })), taking(query({ in: 'header', name: 'Q' }))],
    [
      'an operation overrides its path',
      taking(query()),
      withPaths({ '/things': { parameters: [query({ required: true })], post: { parameters: [query()] } } }),
    ],
    [
      'a parameter moves to the components',
      taking(query()),
      withOperation(
        { parameters: [{ $ref: '#/components/parameters/Q' }] },
        { components: { parameters: { Q: query() } } },
      ),
    ],
    [
      'parameters become an exploded object',
      taking(query()),
      taking(query({ name: 'all', schema: { type: 'object', properties: { q: string } } })),
    ],
    [
      'a prefix moves to the server URL',
      withPaths({ '/api/things': { post: {} } }),
      withOperation({}, { servers: [{ url: '/api' }] }),
    ],
    ['a media type names UTF-8', body(content('text/plain')), body(content('Text/Plain; charset="UTF-8"'))],
    ['a security scheme is renamed', secured({ key: [] }), secured({ sameKey: [] })],
    ['an operation waives security', secured(), withOperation({ security: [] }, { security: [{ key: [] }] })],
    ["Keelson's version header differs", taking(version('1')), taking({ ...version('2'), 'x-keelson-version': true })],
    ['labels change', withOperation({ operationId: 'a', tags: ['a'], 'x-a': 1 }), withOperation({ summary: 'b' })],
  ])('have no differences when %s', (_, old, next) => {
    expect(diffDocuments(old, next)).toEqual([]);
    expect(diffDocuments(next, old)).toEqual([]);
  });
});

it('lets error statuses and optional parameters come and go, and a single value change its explode', () => {
  const old = withOperation({ parameters: [query(), query({ name: 'a' })], responses: { 200: {}, 404: {} } });
  const next = withOperation({
    parameters: [query({ explode: false }), query({ name: 'b' })],
    responses: { 200: {}, 409: {} },
  });
  expect(diffDocuments(old, next).map(({ breaking }) => breaking)).toEqual([false, false, false, false, false]);
});

it('ends on a callback that refers to itself', () => {
  const callbacks = { again: { $ref: '#/components/callbacks/Again' } };
  const document = withOperation(
    { callbacks },
    { components: { callbacks: { Again: { '{$url}': { post: { callbacks } } } } } },
  );
  expect(diffDocuments(document, structuredClone(document))).toEqual([]);
});

it.each([
  [[], 'not an OpenAPI document'],
  [{ swagger: '2.0', paths: {} }, 'Swagger 2.0'],
  [{ openapi: '3.2.0' }, 'OpenAPI 3.2.0'],
  [{ openapi: '3.1.0', paths: [] }, '"paths" must be an object'],
])('refuses %j by name', (document, reason) => {
  const names = { old: 'a.yaml', next: 'b.yaml' };
  expect(() => diffDocuments(withPaths({}), document, names)).toThrow(new RegExp(`^b\\.yaml: .*${reason}`));
});

it('prints breaking differences first, by operation, with control characters escaped', () => {
  const old = accepting({ properties: { lines: { items: { properties: { sku: { maxLength: 9 } } } } } });
  const post = { requestBody: json({ properties: { lines: { items: { properties: { sku: { maxLength: 5 } } } } } }) };
  expect(printDifferences(diffDocuments(old, withPaths({ '/a\n': { get: {} }, '/things': { post } })))).toBe(
    [
      'Breaking:',
      '  POST /things',
      '    request body application/json, lines[].sku: maxLength changed from 9 to 5.',
      '',
      'Compatible:',
      '  GET /a\\u000a',
      '    The operation was added.',
      '',
      '1 breaking, 1 compatible.',
    ].join('\n'),
  );
});
