import { EventEmitter } from 'node:events';
import { Container, Inject, Injectable, ProjectError, token } from 'keelson';
import { describe, expect, expectTypeOf, it, vi } from 'vitest';

abstract class Notifier {
  abstract readonly channel: string;
}
class Email extends Notifier {
  readonly channel = 'email';
}
class Sms extends Notifier {
  readonly channel = 'sms';
}
@Injectable()
class Alerts {
  constructor(readonly notifier: Notifier) {}
}
@Injectable()
class Shop {
  constructor(readonly alerts: Alerts) {}
}
const Port = token<number>('Port');

describe('registering', () => {
  it('takes a class, an implementation, a value and a factory', () => {
    const Url = token<string>('Url');
    const container = new Container()
      .register(Sms)
      .register(Notifier, { use: Email })
      .register(Port, { value: 0 })
      .register(Url, { factory: (scope) => `:${scope.resolve(Port)}` });
    expect(container.resolve(Sms)).toBeInstanceOf(Sms);
    expect(container.resolve(Notifier)).toBeInstanceOf(Email);
    expect(container.resolve(Url)).toBe(':0');
  });

  it('takes each under a key, and lists them', () => {
    const value = new Email();
    const container = new Container()
      .register(Sms, { key: 'own' })
      .register(Notifier, { use: Sms, key: 'class', lifetime: 'scoped' })
      .register(Notifier, { value, key: 'value' })
      .register(Notifier, { factory: () => new Sms(), key: '' });
    expect(container.resolve(Sms, 'own')).toBeInstanceOf(Sms);
    expect(container.scope().resolve(Notifier, 'class')).toBeInstanceOf(Sms);
    expect(container.resolve(Notifier, 'value')).toBe(value);
    expect(container.resolve(Notifier, '')).toBeInstanceOf(Sms);
    expect(container.registrations).toEqual([
      { token: Sms, key: 'own', lifetime: 'transient' },
      { token: Notifier, key: 'class', lifetime: 'scoped' },
      { token: Notifier, key: 'value', lifetime: 'singleton' },
      { token: Notifier, key: '', lifetime: 'transient' },
    ]);
  });

  it('lets a later registration replace one that was already planned', () => {
    const container = new Container().register(Notifier, { use: Email });
    const child = container.child();
    const resolver = child.resolver(Shop);
    expect(resolver(child.scope()).alerts.notifier.channel).toBe('email');
    container.register(Notifier, { use: Sms });
    expect(container.resolve(Shop).alerts.notifier.channel).toBe('sms');
    expect(resolver(child.scope()).alerts.notifier.channel).toBe('sms');
    expect(container.registrations).toHaveLength(1);
  });

  it('keeps two tokens of one name apart', () => {
    const container = new Container().register(Port, { value: 1 });
    expect(() => container.resolve(token('Port'))).toThrow('Port is not registered');
  });

  it.each([
    [{ useClass: Email }, '"useClass" is not an option'],
    [{ use: Email, value: 1 }, 'It has use and value'],
    [{ use: undefined }, 'circular import'],
    [{ use: () => 1 }, 'use { factory }'],
    [{ factory: 3 }, '"factory" must be a function'],
    [{ use: Email, lifetime: 'request' }, '"request" is not a lifetime'],
    [{ use: Email, key: 1 }, 'key must be a string'],
    [{ value: 1, lifetime: 'scoped' }, 'cannot be scoped'],
    [{ provided: true, key: 'a' }, '{ provided: true } alone'],
    [{}, 'A token() is no class'],
    [Email, 'must be an object'],
  ])('refuses %o', (registration, cause) => {
    const register = () => new Container().register(Port, registration as never);
    expect(register).toThrow(ProjectError);
    expect(register).toThrow(cause);
  });

  it('refuses what is no token', () => {
    expect(() => new Container().register(undefined as never)).toThrow('circular import');
    expect(() => new Container().resolve('port' as never)).toThrow('Make one with token(name)');
  });

  it('refuses changes once sealed, but not in a new child', () => {
    const container = new Container();
    container.seal('The api is built.');
    expect(() => container.register(Email)).toThrow(/register\(Email\)[^]*sealed. The api is built./);
    expect(() => container.select(Notifier, () => 'a')).toThrow('sealed');
    expect(container.child().register(Email).resolve(Email)).toBeInstanceOf(Email);
  });

  it('is typed by the token', () => {
    const container = new Container();
    // @ts-expect-error An abstract class needs an implementation.
    container.register(Notifier);
    // @ts-expect-error Not a Notifier.
    container.register(Notifier, { use: Shop });
    // @ts-expect-error Not a number.
    container.register(Port, { value: '80' });
    expectTypeOf(container.resolve(Port)).toEqualTypeOf<number>();
    expect(container.registrations).toHaveLength(2);
  });
});

describe('wiring', () => {
  it('injects tokens and keys, and leaves defaults alone', () => {
    @Injectable()
    class Server {
      constructor(
        @Inject(Port) readonly port: number,
        @Inject(Notifier, 'urgent') readonly notifier: Notifier,
        readonly retries: number = 3,
      ) {}
    }
    const container = new Container().register(Port, { value: 80 }).register(Notifier, { use: Sms, key: 'urgent' });
    expect(container.resolve(Server)).toEqual({ port: 80, notifier: new Sms(), retries: 3 });
  });

  it('never makes an unmarked class, even one whose base is marked', () => {
    abstract class Special extends Alerts {}
    const container = new Container().register(Notifier, { use: Email });
    expect(() => container.resolve(Special)).toThrow('Special is not registered');
  });

  it('uses an inherited constructor, but not in place of a class’s own', () => {
    @Injectable()
    class Inheriting extends Alerts {}
    @Injectable()
    class Bus extends EventEmitter {}
    class Undecorated extends Alerts {
      constructor(_port: number) {
        super(new Sms());
      }
    }
    const container = new Container().register(Notifier, { use: Email }).register(Undecorated);
    expect(container.resolve(Inheriting).notifier).toBeInstanceOf(Email);
    expect(container.resolve(Bus)).toBeInstanceOf(Bus);
    expect(() => container.resolve(Undecorated)).toThrow('Mark Undecorated with @Injectable()');
  });

  it('needs no recorded types where every parameter has @Inject', () => {
    class Bare {
      constructor(readonly port: number) {}
    }
    Inject(Port)(Bare, undefined, 0);
    expect(new Container().register(Port, { value: 5 }).register(Bare).resolve(Bare).port).toBe(5);
  });

  it('refuses @Inject on a method', () => {
    expect(() => Inject(Port)(Shop.prototype, 'open' as never, 0)).toThrow(/Shop.open[^]*constructor's parameters/);
  });

  it('reflects once per token, not per request', () => {
    const container = new Container().register(Notifier, { use: Email });
    const reflect = vi.spyOn(Reflect, 'getOwnMetadata');
    container.scope().resolve(Shop);
    expect(reflect).toHaveBeenCalled();
    reflect.mockClear();
    container.scope().resolve(Shop);
    expect(reflect).not.toHaveBeenCalled();
    reflect.mockRestore();
  });

  it('passes on a constructor’s own error, and tries again next time', () => {
    const failure = new Error('down');
    const factory = vi
      .fn(() => 80)
      .mockImplementationOnce(() => {
        throw failure;
      });
    const container = new Container().register(Port, { factory, lifetime: 'singleton' });
    expect(() => container.resolve(Port)).toThrow(failure);
    expect(container.resolve(Port)).toBe(80);
  });
});

describe('lifetimes', () => {
  it.each([
    ['transient', 4],
    ['scoped', 2],
    ['singleton', 1],
  ] as const)('a %s factory asked twice in each of two scopes runs %i times', (lifetime, runs) => {
    const Nothing = token<undefined>('Nothing');
    const factory = vi.fn(() => undefined);
    const container = new Container().register(Nothing, { factory, lifetime });
    for (const scope of [container.scope(), container.scope()]) {
      scope.resolve(Nothing);
      scope.resolve(Nothing);
    }
    expect(factory).toHaveBeenCalledTimes(runs);
  });

  it('refuses a scoped service outside any scope', () => {
    const container = new Container().register(Notifier, { use: Email, lifetime: 'scoped' });
    expect(() => container.resolve(Shop)).toThrow(/Shop -> Alerts -> Notifier \(Email, scoped\)[^]*outside any/);
  });
});

describe('a child container', () => {
  it.each(['transient', 'scoped'] as const)('has its replacement seen by the parent’s %s classes', (lifetime) => {
    const parent = new Container().register(Notifier, { use: Email }).register(Alerts, { lifetime });
    const child = parent.child().register(Notifier, { use: Sms });
    expect(child.scope().resolve(Shop).alerts.notifier.channel).toBe('sms');
    expect(parent.scope().resolve(Shop).alerts.notifier.channel).toBe('email');
    expect(child.registrations.map(({ token }) => token)).toEqual([Alerts, Notifier]);
  });

  it('shares the parent’s singleton, which never holds the child’s service', () => {
    const parent = new Container().register(Notifier, { use: Email }).register(Alerts, { lifetime: 'singleton' });
    const grandchild = parent.child().register(Notifier, { use: Sms }).child();
    expect(grandchild.resolve(Alerts).notifier.channel).toBe('email');
    expect(grandchild.resolve(Alerts)).toBe(parent.resolve(Alerts));
  });

  it('can wrap the parent’s service without that being a cycle', () => {
    const parent = new Container().register(Notifier, { use: Email }).register(Shop, { lifetime: 'singleton' });
    @Injectable()
    class Loud {
      readonly channel: string;
      constructor(shop: Shop) {
        this.channel = shop.alerts.notifier.channel.toUpperCase();
      }
    }
    parent.register(Alerts);
    const child = parent.child().register(Notifier, { use: Loud });
    expect(child.faults()).toEqual([]);
    expect(child.resolve(Alerts).notifier.channel).toBe('EMAIL');
  });
});
