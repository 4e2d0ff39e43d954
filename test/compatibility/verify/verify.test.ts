import { Type } from 'class-transformer';
import * as v from 'class-validator';
import { change, createApi, Message, Problem } from 'keelson';
import { verify } from 'keelson/testing';
import { describe, expect, it } from 'vitest';
import { modelWith } from '../samples/samples-of.js';
import { handlerOf, returning, taking, versionsWith } from './api-with.js';

const upTo = (max: number) => modelWith(v.IsInt(), v.Min(0), v.Max(max));
const versionsAtFault = (api: object) => verify(api).failures.map(({ change }) => change?.slice(8, 13));

describe('the change at fault', () => {
  it('is the very step, among others on the same field', () => {
    class Send {
      @v.IsInt() @v.Min(0) @v.Max(500) count!: number;
    }
    const api = taking(
      Send,
      [change(Send, 'Wider.').replaced(upTo(100), ['value'])],
      [change(Send, 'Narrower.').replaced(upTo(900), ['value']).renamed('value', 'amount')],
      [change(Send, 'A name.').renamed('amount', 'count')],
    );
    expect(verify(api).failures).toMatchObject([
      {
        change: "Version 3.0.0, change(Send).replaced(Model, ['value'])",
        payload: { value: 501 },
        pointer: '/count',
        affected: [{ message: 'Send', versions: ['2.0.0'] }],
      },
    ]);
  });

  it('is followed back through a field that was split', () => {
    class Send {
      @v.IsInt() @v.Max(50) low!: number;
      @v.IsInt() high!: number;
    }
    const up = (old: object) => ({ low: Reflect.get(old, 'value'), high: 0 });
    const api = taking(
      Send,
      [change(Send, 'Narrower.').replaced(upTo(60), ['value'])],
      [change(Send, 'Split.').replaced(upTo(50), ['low', 'high'], { up })],
    );
    expect(versionsAtFault(api)).toEqual(['2.0.0']);
  });

  it('is none if a later change makes up for it', () => {
    const Send = upTo(100);
    const rule = (max: number) => [change(Send, 'Why.').replaced(upTo(max), ['value'])];
    expect(verify(taking(Send, rule(100), rule(10))).ok).toBe(true);
  });

  it('is reported once, with every message that holds the model', () => {
    const Part = upTo(5);
    const messages = ['One', 'Two'].map((name) => {
      const model = modelWith(
        v.ValidateNested(),
        Type(() => Part),
      );
      Message(name)(model);
      return model;
    });
    const versions = versionsWith([], [change(Part, 'Why.').replaced(upTo(6), ['value'])]);
    const { failures } = verify(createApi({ title: 'Test', versions, handlers: messages.map(handlerOf) }));
    expect(failures.map(({ affected }) => affected)).toEqual([
      ['One', 'Two'].map((message) => ({ message, versions: ['1.0.0', '2.0.0'] })),
    ]);
  });
});

describe('a declared intent', () => {
  it('excuses its own side only', () => {
    const build = (make: typeof taking, newest: number, intent: object) => {
      const model = upTo(newest);
      return verify(make(model, [change(model, 'Why.').replaced(upTo(50), ['value'], intent)]));
    };
    expect(build(taking, 10, { tightened: true })).toMatchObject({ ok: true, excused: [expect.any(String)] });
    expect(build(returning, 90, { loosened: true }).ok).toBe(true);
    expect(build(taking, 10, { loosened: true }).ok).toBe(false);
    expect(build(returning, 90, { tightened: true }).ok).toBe(false);
  });

  it.each([
    [[{ tightened: true }, {}], '3.0.0'],
    [[{}, { tightened: true }], '2.0.0'],
  ])('excuses no other change of the same field: %j', ([first, second], atFault) => {
    const Send = upTo(10);
    const api = taking(
      Send,
      [change(Send, 'Why.').replaced(upTo(90), ['value'], first)],
      [change(Send, 'Why.').replaced(upTo(50), ['value'], second)],
    );
    expect(versionsAtFault(api)).toEqual([atFault]);
  });

  it('excuses no other field, even in one payload', () => {
    class Size {
      @v.IsIn([8, 9]) size!: number;
    }
    class Name {
      @v.Length(4, 4) name!: string;
    }
    class Send {
      @v.IsInt() @v.Max(1) size!: number;
      @v.MaxLength(3) name!: string;
    }
    const api = taking(Send, [
      change(Send, 'Why.').replaced(Size, ['size'], { tightened: true }).replaced(Name, ['name']),
    ]);
    expect(verify(api).failures).toMatchObject([{ pointer: '/name', change: expect.stringContaining('(Name') }]);
  });

  it('does not excuse a function that throws', () => {
    const Send = upTo(10);
    const up = (): never => {
      throw new Error('Oops');
    };
    const api = taking(Send, [change(Send, 'Why.').replaced(upTo(50), ['value'], { up, tightened: true })]);
    expect(verify(api).failures).toMatchObject([{ code: 'conversion_failed', payload: { value: 0 } }]);
  });
});

describe('a Problem', () => {
  const refuseAbove = (limit: number) => (old: object) => {
    if (Reflect.get(old, 'value') > limit) throw new Problem({ status: 422, code: 'too_many', detail: 'Send less.' });
    return old;
  };
  const refusing = (limit: number) => {
    const Send = upTo(10);
    return verify(taking(Send, [change(Send, 'Why.').replaced(upTo(50), ['value'], { up: refuseAbove(limit) })]));
  };

  it('from "up" is no failure', () => {
    expect(refusing(10)).toMatchObject({ ok: true, omissions: [] });
    expect(refusing(11).failures).toMatchObject([{ payload: { value: 11 } }]);
  });

  it('for every request is listed', () => {
    expect(refusing(-1).omissions).toMatchObject([{ reason: expect.stringContaining('refused every request') }]);
  });

  it('from "down" is a failure', () => {
    const Got = upTo(50);
    const api = returning(Got, [change(Got, 'Why.').replaced(upTo(10), ['value'], { down: refuseAbove(10) })]);
    expect(verify(api).failures).toMatchObject([{ change: expect.stringContaining('2.0.0'), payload: { value: 11 } }]);
  });
});

describe('verify', () => {
  it('judges by the class that the handler names', () => {
    class Size {
      @v.IsInt() @v.Max(9) size!: number;
    }
    class Part {
      @v.IsInt() @v.Max(8) size!: number;
    }
    class SendV1 {
      @v.MaxLength(9) name!: string;
      @v.ValidateNested() @Type(() => Part) part!: Part;
    }
    @Message('Send')
    class Send {
      @v.MaxLength(3) name!: string;
      @v.ValidateNested() @Type(() => Part) part!: Part;
    }
    const versions = versionsWith([change(Send, 'Why.').was(SendV1)], [change(Part, 'Why.').replaced(Size, ['size'])]);
    const api = (...handled: (typeof Send)[]) => createApi({ title: 'T', versions, handlers: handled.map(handlerOf) });
    expect(versionsAtFault(api(Send)).sort()).toEqual(['2.0.0', '3.0.0']);
    expect(verify(api(Send, SendV1)).failures).toMatchObject([
      { pointer: '/part/size', change: expect.stringContaining('3.0.0'), affected: [{ versions: ['1.0.0', '2.0.0'] }] },
    ]);
  });

  it('lists what it cannot generate or judge', () => {
    const never = v.ValidateBy({ name: 'never', validator: { validate: () => false } });
    const validator = { validate: () => expect.unreachable() };
    const slow = ({ constructor: target }: object, propertyName: string) =>
      v.registerDecorator({ name: 'inStock', async: true, target, propertyName, validator });
    class Send {
      @v.IsOptional() @never coupon?: string;
      @v.IsString() @slow value!: string;
    }
    const report = verify(taking(Send, [change(Send, 'Why.').replaced(modelWith(v.IsString()), ['value'])]));
    const affected = [{ message: 'Send', versions: ['1.0.0', '2.0.0'] }];
    expect(report.ok).toBe(true);
    expect(report.omissions).toMatchObject([
      { field: 'coupon', reason: expect.stringContaining('never'), affected },
      { field: 'value', reason: expect.stringContaining('inStock is asynchronous'), affected },
    ]);
  });

  it('asks a rule that gives a promise without saying so only once', () => {
    let calls = 0;
    const validate = () => Promise.reject(new Error(`No database, call ${++calls}.`));
    const report = verify(taking(modelWith(v.IsString(), v.ValidateBy({ name: 'known', validator: { validate } }))));
    expect([calls, report]).toMatchObject([1, { ok: true, omissions: [{ field: 'value' }] }]);
  });

  it('does no more work for versions that share their shapes', () => {
    const payloadsFor = (count: number) => verify(taking(upTo(5), ...Array.from({ length: count }, () => []))).payloads;
    expect(payloadsFor(40)).toBe(payloadsFor(1));
  });

  it('finds by random payloads what no edge case shows, the same way for a seed', () => {
    const Send = modelWith(v.IsInt(), v.Min(0));
    const up = (old: object) => ({ value: Math.floor(Reflect.get(old, 'value') / 100) === 7 ? -1 : 0 });
    const api = taking(Send, [change(Send, 'Why.').replaced(upTo(1000), ['value'], { up })]);
    expect(verify(api, { runs: 0 }).ok).toBe(true);
    expect(verify(api, { seed: 9 })).toMatchObject({ seed: 9, failures: [{ payload: { value: 700 } }] });
    expect(verify(api, { seed: 9 })).toEqual(verify(api, { seed: 9 }));
  });

  it.each([{ seed: 1.5 }, { seed: 2 ** 40 }, { runs: -1 }, { runs: Infinity }])('refuses %j', (options) => {
    expect(() => verify(taking(upTo(1)), options)).toThrow(/whole number/);
  });
});
