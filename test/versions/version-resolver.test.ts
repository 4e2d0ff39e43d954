import { afterEach, describe, expect, it, vi } from 'vitest';
import { Problem, version } from 'keelson/contracts';
import { VersionResolver } from '../../src/versions/version-resolver.js';

const versions = [
  version('1.0.0', { released: '2020-01-15', sunset: '2100-01-01' }),
  version('1.2.0', { released: '2020-04-01', sunset: '2101-01-01' }),
  version('1.10.0', { released: '2020-06-01' }),
  version('2.0.0', { released: '2021-01-01' }),
  version('3.0.0-beta.1', { released: '2022-01-01' }),
];
const resolverWith = (defaultVersion = 'oldest') => new VersionResolver(versions, { defaultVersion, maxLength: 256 });

function refusalOf(work: () => unknown): Problem {
  try {
    work();
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
  throw new Error('It was not refused.');
}

afterEach(() => vi.useRealTimers());

describe('a named version', () => {
  it.each([
    [['1.2.0'], '1.2.0'],
    [['v1.2.0'], '1.2.0'],
    [['V1.2.0'], '1.2.0'],
    [[' 1.2.0\t'], '1.2.0'],
    [['=1.2.0'], '1.2.0'],
    [['1'], '1.10.0'],
    [['V1'], '1.10.0'],
    [['1.0'], '1.0.0'],
    [['1.x'], '1.10.0'],
    [['^1.0.0'], '1.10.0'],
    [['~V1.2'], '1.2.0'],
    [['>=1 <3'], '2.0.0'],
    [['1.0 || 1.2'], '1.2.0'],
    [['latest'], '2.0.0'],
    [['Latest'], '2.0.0'],
    [['*'], '2.0.0'],
    [['3.0.0-beta.1'], '3.0.0-beta.1'],
    [['2020-04-01'], '1.2.0'],
    [['2020-03-31'], '1.0.0'],
    [['2030-01-01'], '2.0.0'],
    [['^1', '<1.10'], '1.2.0'],
    [['^1, <1.10'], '1.2.0'],
    [['1.0.0', '1.0.0'], '1.0.0'],
    [['2020-05-01', '1'], '1.2.0'],
    [[], undefined],
  ])('%j is served as %s, the first time and from the cache', (values, served) => {
    const resolver = resolverWith();
    expect([resolver.named(values), resolver.named(values)]).toEqual([served, served]);
  });

  it.each([
    ...['', ' ', ',', '1,', '1 ||', '||', 'v', 'banana', '1.2.3.4', '01.0.0', '2021-02-30', '2021-13-01', '2021-01'],
    ...['1.0.0*', '__proto__', '１', `1${' '.repeat(256)}`],
  ])('%j is invalid', (value) => {
    expect(refusalOf(() => resolverWith().named([value]))).toMatchObject({ status: 400, code: 'invalid_version' });
  });

  it.each([
    [['1.1.0'], 'unsupported_version'],
    [['3'], 'unsupported_version'],
    [['>=3.0.0-beta.1'], 'unsupported_version'],
    [['2019-12-31'], 'unsupported_version'],
    [['1.0.0', '9'], 'unsupported_version'],
    [['1.0.0', 'banana'], 'invalid_version'],
    [['1.0.0', '2'], 'ambiguous_version'],
    [['1.0.0,2'], 'ambiguous_version'],
    [['2020-05-01', '1.0.0'], 'ambiguous_version'],
  ])('%j is refused as %s, with the supported versions', (values, code) => {
    const supportedVersions = versions.map((each) => each.version);
    expect(refusalOf(() => resolverWith().named(values))).toMatchObject({
      status: 400,
      code,
      extensions: { supportedVersions },
      headers: { 'Api-Supported-Versions': supportedVersions.join(', ') },
    });
  });

  it('is still right after more distinct values than the cache holds', () => {
    const resolver = resolverWith();
    const served = new Set(Array.from({ length: 2500 }, (_, patch) => resolver.named([`<1.3.${patch}`])));
    expect([...served, resolver.named(['1'])]).toEqual(['1.2.0', '1.10.0']);
  });
});

describe('a call that names no version', () => {
  it.each([
    ['oldest', '1.0.0'],
    ['latest', '2.0.0'],
    ['1.2.0', '1.2.0'],
  ])('gets the default %s, or its pin', (choice, served) => {
    const resolver = resolverWith(choice);
    expect([resolver.defaultVersion, resolver.unnamed(), resolver.unnamed('1.10.0')]).toEqual([
      served,
      served,
      '1.10.0',
    ]);
  });

  it('is refused where one is required, unless it has a pin', () => {
    expect(refusalOf(() => resolverWith('required').unnamed()).code).toBe('version_required');
    expect(resolverWith('required').unnamed('2.0.0')).toBe('2.0.0');
  });

  it('is refused when its pin is not served', () => {
    expect(refusalOf(() => resolverWith().unnamed('4.0.0')).code).toBe('unsupported_version');
  });
});

describe('retirement', () => {
  it('begins at the midnight of the sunset, also for a value that is cached', () => {
    const resolver = resolverWith();
    vi.setSystemTime('2099-12-31T23:59:59.999Z');
    expect(resolver.named(['1.0'])).toBe('1.0.0');
    vi.setSystemTime('2100-01-01T00:00:00Z');
    expect(refusalOf(() => resolver.named(['1.0']))).toMatchObject({
      status: 410,
      code: 'version_retired',
      headers: { 'Api-Supported-Versions': '1.2.0, 1.10.0, 2.0.0, 3.0.0-beta.1' },
    });
  });

  it('moves nobody in silence: not by a date, a pin or the default', () => {
    vi.setSystemTime('2100-06-01');
    const resolver = resolverWith();
    const tries = [() => resolver.named(['2020-02-01']), () => resolver.unnamed('1.0.0'), () => resolver.unnamed()];
    expect(tries.map((work) => refusalOf(work).status)).toEqual([410, 410, 410]);
  });

  it('makes a range pass over the version', () => {
    const retiredTop = [version('1.0.0', { released: '2020-01-01' }), { ...versions[1]!, sunset: '2021-01-01' }];
    const resolver = new VersionResolver(retiredTop, { defaultVersion: 'latest', maxLength: 256 });
    expect([resolver.named(['1']), resolver.unnamed()]).toEqual(['1.0.0', '1.0.0']);
  });
});
