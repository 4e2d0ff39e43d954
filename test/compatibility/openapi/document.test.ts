import { Exclude, Type } from 'class-transformer';
import * as v from 'class-validator';
import { change, createApi, Describe, Message, version } from 'keelson';
import { describe, expect, it } from 'vitest';
import { diffDocuments } from '../../../src/compatibility/diff/diff-documents.js';
import { dto, faultsOf, first, handlerOf, serve } from '../../shapes/dto.js';
import { documentOf, schemasOf } from './documented.js';

const nested = (model) => [v.ValidateNested(), Type(() => model)];
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const second = (...changes) => [first, version('2.0.0', { released: '2025-02-01' }, changes)];

function message(name, fields, options = {}, returns = undefined) {
  const model = Object.assign(dto(fields, { name }), returns && { returns });
  Message(name, options)(model);
  return model;
}

const apiOf = (messages, options = {}) =>
  createApi({ title: 'Test', versions: [first], handlers: messages.map((one) => handlerOf(one)), ...options });

describe('operations', () => {
  it("spread a route's payload over path, query and body, in that version's names", () => {
    const fields = () => ({ id: [v.IsInt()], tags: [v.IsOptional(), v.IsString({ each: true })] });
    const Find = message('Find', fields(), { route: 'GET /things/{id}' });
    const Edit = message('Edit', fields(), { route: 'PUT /things/{id}/tags' });
    const api = apiOf([Find, Edit], { versions: second(change([Find, Edit], 'Shorter.').renamed('number', 'id')) });
    const { paths } = documentOf(api);

    expect(Object.keys(paths)).toEqual(['/things/{number}/tags', '/api/Edit', '/things/{number}', '/api/Find']);
    expect(paths['/things/{number}'].get.parameters).toMatchObject([
      { name: 'number', in: 'path', required: true, schema: { type: 'integer' } },
      { name: 'tags', in: 'query', required: false, schema: { type: 'array', items: { type: 'string' } } },
      { $ref: '#/components/parameters/Version' },
    ]);
    const { required, content } = paths['/things/{number}/tags'].put.requestBody;
    expect([required, Object.keys(content['application/json'].schema.properties)]).toEqual([false, ['tags']]);
  });

  it('share one path where only the names of its parameters differ', () => {
    const Read = message('Read', { key: [v.IsInt()] }, { route: 'GET /things/{key}' });
    const Drop = message('Drop', { id: [v.IsString()] }, { route: 'DELETE /things/{id}' });
    const item = documentOf(apiOf([Read, Drop])).paths['/things/{id}'];
    expect(item.get.parameters[0]).toMatchObject({ name: 'id', schema: { type: 'integer' } });
    expect([item.get.operationId, item.delete.operationId]).toEqual(['ReadByRoute', 'DropByRoute']);
  });

  it('have the name, route and status of their version, and routes that plugins add', () => {
    const Make = message('Make', {}, { route: 'POST /things', status: 202 });
    const versions = second(change(Make, 'Plainer.').wasExposedAs({ name: 'Create', route: null, status: 200 }));
    const plugins = [{ name: 'alias', register: (host) => host.route(Make, 'PUT /thing') }];
    const api = apiOf([Make], { versions, plugins, path: '/rpc' });
    expect(Object.keys(documentOf(api).paths)).toEqual(['/thing', '/rpc/Create']);
    expect(Object.keys(documentOf(api).paths['/rpc/Create'].post.responses)).toEqual(['200', '400', '4XX', '5XX']);
    expect(Object.keys(documentOf(api, '2.0.0').paths)).toEqual(['/things', '/thing', '/rpc/Make']);
  });

  it('name the credentials, which an anonymous message may go without', () => {
    const plugins = [{ name: 'keys', register: (host) => host.authenticate(() => undefined, { scheme: 'bearer' }) }];
    const document = documentOf(apiOf([message('Open', {}, { anonymous: true }), message('Shut', {})], { plugins }));
    expect(document.components.securitySchemes).toEqual({ bearer: { type: 'http', scheme: 'bearer' } });
    expect(document.paths['/api/Open'].post.security).toEqual([{ bearer: [] }, {}]);
    expect(document.paths['/api/Shut'].post.security).toEqual([{ bearer: [] }]);
  });

  it('take the version where the api reads it', () => {
    const read = (options) => documentOf(apiOf([message('Ping', {})], options));
    const marked = { 'x-keelson-version': true, schema: { enum: ['1.0.0'] } };
    expect(read({}).components.parameters.Version).toMatchObject({ ...marked, name: 'Api-Version', required: false });
    const inQuery = read({ versionFrom: { headers: [], query: 'v' }, defaultVersion: 'required' });
    expect(inQuery.components.parameters.Version).toMatchObject({ ...marked, name: 'v', in: 'query', required: true });
    expect(read({ versionFrom: { headers: [], query: false, pathPrefix: true } }).servers).toEqual([
      { url: '/v1.0.0' },
    ]);
  });

  it("follow the author's order, and never that of registration or of decorators", () => {
    const read = (arrange) => {
      const rules = arrange([v.IsString(), v.Matches(/a/), v.Matches(/b/), v.IsAscii(), v.IsLowercase()]);
      const messages = ['A', 'B', 'C', 'D'].map((name, at) =>
        message(name, { text: rules }, { group: at < 3 ? 'One' : 'Two' }),
      );
      return documentOf(apiOf(arrange(messages), { docs: { groups: { Two: 'First.' }, order: [messages[2]] } }));
    };
    const document = read((list) => list);
    expect(Object.keys(document.paths)).toEqual(['/api/D', '/api/C', '/api/A', '/api/B']);
    expect(document.tags).toEqual([{ name: 'Two', description: 'First.' }, { name: 'One' }]);
    expect(JSON.stringify(read((list) => list.toReversed()))).toBe(JSON.stringify(document));
  });
});

describe('components', () => {
  it('are one for both sides of a model, even a recursive one, unless the sides differ', () => {
    const Tree = dto({ parent: [v.IsOptional(), v.ValidateNested(), Type(() => Tree)] }, { name: 'Tree' });
    const User = dto({ secret: [v.IsString(), Exclude({ toPlainOnly: true })] }, { name: 'User' });
    const Team = dto({ lead: nested(User), tree: nested(Tree) }, { name: 'Team' });
    const { schemas } = documentOf(apiOf([message('Save', { team: nested(Team) }, {}, Team)])).components;
    expect(Object.keys(schemas)).toEqual(['Save', 'Team', 'TeamInput', 'Tree', 'User', 'UserInput', 'Problem']);
    expect(schemas.TeamInput.properties).toEqual({ lead: ref('UserInput'), tree: ref('Tree') });
    expect(schemas.User.properties).toEqual({});
  });

  it('have distinct, legal names whatever the classes are called', () => {
    const names = ['Item', 'Item', 'Problem', 'Größe', '__proto__'];
    const fields = names.map((name, at) => [`f${at}`, nested(dto({ [`n${at}`]: [v.IsInt()] }, { name }))]);
    const schemas = schemasOf(dto(Object.fromEntries(fields)));
    expect(Object.values(schemas.Call.properties)).toEqual(
      ['Item', 'Item2', 'Problem2', 'Gr_f6_dfe', '__proto__'].map(ref),
    );
    expect(schemas.Item2.required).toEqual(['n1']);
  });

  it('state a constant default, and only record one that reads the clock or chance', () => {
    class Defaults {
      @v.IsInt() size = 20;
      @v.IsDate() epoch = new Date(0);
      @v.IsInt() year = new Date().getFullYear();
      @v.IsString() key = crypto.randomUUID();
    }
    const real = Date;
    const { size, epoch, year, key } = schemasOf(Defaults).Call.properties;
    expect([size, epoch, year, key].map((schema) => schema.default)).toEqual([
      20,
      '1970-01-01T00:00:00.000Z',
      undefined,
      undefined,
    ]);
    expect(year['x-keelson-rules']).toEqual([{ rule: 'computedDefault' }]);
    expect(Date).toBe(real);
  });

  it.each([
    [v.IsNumber({ maxDecimalPlaces: 2 }), v.IsNumber({ maxDecimalPlaces: 1 })],
    [v.Matches(/a/i), v.Matches(/b/i)],
    [v.IsUrl(), v.IsUrl({ protocols: ['https'] })],
    [v.MinDate(new Date(0)), v.MinDate(new Date(1))],
  ])('show a change in a rule that JSON Schema cannot state (%#)', (...rules) => {
    const [old, next] = rules.map((rule) => documentOf(serve(dto({ value: [rule] })).api));
    expect(diffDocuments(old, next).filter(({ breaking }) => breaking)).toMatchObject([{ field: 'value' }]);
  });
});

describe('@Describe', () => {
  it('adds text and examples, is inherited, and changes no validation', async () => {
    class Base {
      @Describe('A size.', { example: 3 }) @v.IsInt() size!: number;
    }
    @Describe('Orders a thing.')
    class Order extends Base {
      @Describe('No field.') note?: string;
    }
    const call = serve(Order);
    const { components, paths } = documentOf(call.api);
    expect(components.schemas.Call.properties).toEqual({
      size: expect.objectContaining({ description: 'A size.', examples: [3] }),
    });
    expect(paths['/api/Call'].post.description).toBe('Orders a thing.');
    expect((await call({ size: 1, note: 'x' })).received).toEqual({ size: 1 });
  });

  it('leaves an example out of a version that would refuse it', () => {
    const model = dto({ tone: [Describe('A tone.', { example: 'new' }), v.IsIn(['old', 'new'])] });
    const { api } = serve(model, { versions: second(change(model, 'More.').valueAdded('tone', 'new')) });
    const examples = ['1.0.0', '2.0.0'].map(
      (name) => documentOf(api, name).components.schemas.Call.properties.tone.examples,
    );
    expect(examples).toEqual([undefined, ['new']]);
  });

  it("gives a custom validator's schema wherever it is used", () => {
    @Describe('An even number.', { schema: { type: 'integer', multipleOf: 2 } })
    @v.ValidatorConstraint({ name: 'isEven' })
    class IsEven {
      validate = (value) => value % 2 === 0;
    }
    expect(schemasOf(dto({ count: [v.IsOptional(), v.Validate(IsEven)] })).Call.properties.count).toEqual({
      description: 'An even number.',
      type: ['integer', 'null'],
      multipleOf: 2,
      'x-keelson-rules': [{ rule: 'isEven' }],
    });
  });
});

it('stops startup with every fault in the option docs', () => {
  const faults = faultsOf(dto({}), { docs: { grups: {}, order: ['Call'], page: 'no' } });
  expect(faults).toMatch(/no option "docs.grups". Did you mean "groups"\?[^]*"docs.order" must[^]*"docs.page" must/);
});
