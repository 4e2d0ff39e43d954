import { createApi, Handles, Message, type ApiOptions, type MessageClass } from 'keelson';
import { describe, expect, it, vi } from 'vitest';
import { byHeader, faultsOf, Insure, InsureHandler, Note, plugin, Recall, RecallHandler } from './post-office.js';
import { Ship, ShipHandler, Track, TrackHandler } from './post-office.js';

function handlerOf(message: MessageClass, versions?: string) {
  @Handles(message, { versions })
  class Extra {
    handle(): void {}
  }
  return Extra;
}

function rival(name: string, route?: string) {
  @Message(name, { route })
  class Rival {}
  return handlerOf(Rival);
}

abstract class Scales {}

@Handles(Insure)
class Weighing {
  constructor(readonly scales: Scales) {}
  handle(): Note {
    return { text: '' };
  }
}

type Changes = Partial<ApiOptions>;
const adding = (...more: ApiOptions['handlers']): Changes => ({
  handlers: [ShipHandler, TrackHandler, RecallHandler, ...more],
});
const registering = (...given: Parameters<typeof plugin>): Changes => ({ plugins: [plugin(...given)] });
const inTenant = (...given: Parameters<typeof plugin>): Changes => ({ tenants: { t: registering(...given) } });
const wrong = (changes: object): Changes => changes;
const plain = plugin(() => undefined, 'plain');

describe('createApi', () => {
  it.each<[Changes, RegExp]>([
    [adding(Note), /Note is listed as a handler, but is not marked/],
    [adding(undefined as never), /holds undefined.*circular import/],
    [adding(handlerOf(Note)), /Note is no message/],
    [adding(handlerOf(Ship)), /ShipHandler handles it already/],
    [adding(handlerOf(Ship, '<3'), handlerOf(Ship, '2')), /overlaps Extra in 2\.0\.0/],
    [adding(handlerOf(Ship, 'old')), /no range of versions/],
    [adding(handlerOf(Ship, '')), /no range of versions/],
    [adding(handlerOf(Recall, '<2')), /matches no version that has Recall \(2\.0\.0\)/],
    [adding(handlerOf(Insure, '2')), /Insure has no handler in 1\.0\.0/],
    [adding(rival('SHIP')), /Ship \("Ship"\) and Rival \("SHIP"\) have the same name in 1\.0\.0, 2\.0\.0/],
    [adding(rival('Other', 'POST /Parcels')), /have the same route/],
    [adding(Weighing), /Weighing.*Scales/s],
    [registering((host) => host.route(Recall, 'GET /parcels/{code}')), /have the same route in 2\.0\.0\./],
    [registering((host) => host.route(Track, 'GET /x/:code')), /is no route/],
    [registering((host) => host.route(Track, 'GET /x/{cod}')), /no field "cod"\. Did you mean "code"/],
    [registering((host) => host.route(Insure, 'GET /x')), /Insure has no handler/],
    [registering((host) => host.advertise('title', '')), /has a member "title" already/],
    [registering((host) => host.guard(undefined as never)), /It takes a function/],
    [registering(() => JSON.parse('{')), /register of plugin "test" threw:\n {2}SyntaxError/],
    [{ plugins: [{ name: 'slow', register: async () => undefined }] }, /gave a promise/],
    [{ plugins: [byHeader, plugin((host) => host.authenticate(vi.fn()))] }, /"by-header" has done that already/],
    [{ plugins: [plain], tenants: { t: { plugins: [plain] } } }, /"plain" is listed twice/],
    [inTenant((host) => host.handle(rival('track'))), /^Tenant "t": .* have the same name/],
    [inTenant((host) => host.handle(Weighing)), /^Tenant "t": .*Scales/s],
    ...(['authenticate', 'use', 'upgrade', 'pin'] as const).map((method): [Changes, RegExp] => [
      inTenant((host) => host[method](vi.fn())),
      new RegExp(`host\\.${method}:\n {2}That cannot differ by tenant`),
    ]),
    [{ tenantPlugins: { available: [plain, { ...plain }], choose: () => [] } }, /are called "plain"/],
    [
      {
        ...inTenant((host) => host.handle(InsureHandler)),
        tenantPlugins: { available: [plugin((host) => host.handle(rival('Insure')), 'p')], choose: () => [] },
      },
      /^Plugin "p": .* have the same name/,
    ],
    [{ title: '' }, /"title" must/],
    [{ versions: [] }, /"versions" must list at least one/],
    [{ defaultVersion: '1' }, /"defaultVersion" must be one of oldest, latest, required, 1\.0\.0, 2\.0\.0/],
    [{ limits: { depth: 0 } }, /"limits.depth" must be a whole number above 0/],
    [wrong({ limits: { dept: 1 } }), /no option "limits.dept"\. Did you mean "depth"/],
    [wrong({ plugin: [] }), /no option "plugin"\. Did you mean "plugins"/],
    [wrong({ plugins: [plugin] }), /"plugins\[0\]" must be a plugin.*Call the function/],
    [wrong({ tenants: { t: [plain] } }), /"tenants.t" must be an object/],
    [wrong({ unknownFields: 'keep' }), /"unknownFields" must/],
    [wrong({ logger: { info() {} } }), /"logger" must/],
  ])('names the fault of case %#', (changes, fault) => {
    expect(faultsOf(changes)).toEqual([expect.stringMatching(fault)]);
  });

  it('lists the faults of options, handlers, versions and services together', () => {
    const faults = faultsOf({ title: '', handlers: [Note, TrackHandler, RecallHandler, Weighing], tenants: { t: {} } });
    expect(faults).toEqual(
      [/"title"/, /Note is listed/, /change\(Address/, /Scales/].map((it) => expect.stringMatching(it)),
    );
  });

  it('says what it needs when given nothing', () => {
    expect(() => createApi(undefined as never)).toThrow('{ title, versions, handlers }');
  });
});
