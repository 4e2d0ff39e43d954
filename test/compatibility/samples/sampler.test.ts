import { Expose, Transform, Type } from 'class-transformer';
import * as v from 'class-validator';
import { Describe } from 'keelson/contracts';
import { describe, expect, it } from 'vitest';
import { Sampler } from '../../../src/compatibility/samples/sampler.js';
import { History } from '../../../src/versions/history.js';
import { PlaceOrder } from '../../../contracts/orders.js';
import versions from '../../../migrations/index.js';
import { modelWith, samplesOf } from './samples-of.js';

const edgesOf = (...decorators: PropertyDecorator[]): unknown[] =>
  samplesOf(modelWith(...decorators)).edges.map(({ wire }) => wire.value);

const custom = (name: string, validate: (value: never, args: v.ValidationArguments) => boolean): PropertyDecorator =>
  v.ValidateBy({ name, validator: { validate: validate as () => boolean } });

describe('edge cases', () => {
  it('hold both bounds of a number, and its neighbours', () => {
    const edges = edgesOf(v.IsNumber({ maxDecimalPlaces: 2 }), v.Min(0.5), v.Max(730));
    expect(edges).toEqual(expect.arrayContaining([0.5, 0.51, 729.99, 730, 19.99]));
  });

  it('hold the empty string, both lengths and Unicode', () => {
    const edges = edgesOf(v.IsString(), v.MaxLength(7));
    expect(edges).toEqual(expect.arrayContaining(['', ' ', 'aaaaaaa', '😀'.repeat(7), 'שלום']));
  });

  it('take a format to its length bound', () => {
    expect(edgesOf(v.IsEmail(), v.MaxLength(50)).map((email) => String(email).length)).toContain(50);
  });

  it('hold absence and null only where they are valid', () => {
    expect(edgesOf(v.IsOptional(), v.IsBoolean())).toEqual([undefined, false, true, null]);
    expect(edgesOf(v.IsBoolean())).toEqual([false, true]);
  });

  it('hold every enum value and every alternative of a pattern', () => {
    const many = Array.from({ length: 300 }, (_, at) => `v${at}`);
    expect(edgesOf(v.IsIn(many))).toEqual(many);
    expect(edgesOf(v.Matches(/^(red|green|blue|none)$/))).toEqual(['red', 'green', 'blue', 'none']);
  });

  it('hold lists at both size bounds', () => {
    const sizes = edgesOf(v.IsInt({ each: true }), v.ArrayMinSize(2), v.ArrayMaxSize(6)).map(
      (list) => Object(list).length,
    );
    expect([Math.min(...sizes), Math.max(...sizes)]).toEqual([2, 6]);
  });

  it('reach every union branch and into lists, in the names of the version', () => {
    const history = new History(versions);
    const { edges } = new Sampler(history.models).of(history.shape(PlaceOrder, '2.0.0'), 'request');
    const text = JSON.stringify(edges.map(({ wire }) => wire));
    for (const part of ['"method":"cash"', `"token":"${'a'.repeat(100)}"`, '"price":1000000', '"note":null']) {
      expect(text).toContain(part);
    }
    const dated = edges.find(({ wire }) => typeof wire.deliverAt === 'string');
    expect(dated?.data.deliverAt).toEqual(new Date(String(dated?.wire.deliverAt)));
  });
});

describe('a sampler', () => {
  it('gives the same samples for a seed, and others for another', () => {
    const draw = (seed: number): unknown => samplesOf(PlaceOrder).draw({ seed, runs: 20 });
    expect(draw(5)).toEqual(draw(5));
    expect(draw(5)).not.toEqual(draw(6));
  });

  it('nests a model that holds itself, and ends', () => {
    class Tree {
      @v.IsIn(['leaf', 'bud']) kind!: string;
      @v.IsArray() @v.ValidateNested({ each: true }) @Type(() => Tree) children!: Tree[];
    }
    const samples = samplesOf(Tree);
    expect(samples.omissions).toEqual([]);
    expect(samples.draw({ seed: 1, runs: 50 }).map(({ wire }) => wire)).toContainEqual({
      kind: 'leaf',
      children: [{ kind: 'leaf', children: [{ kind: 'bud', children: [] }] }],
    });
  });

  it('stays small where thirty models all hold each other', () => {
    const models = Array.from({ length: 30 }, () => modelWith(v.IsBoolean()));
    for (const model of models) {
      models.forEach((other, at) => {
        for (const decorate of [v.IsOptional(), v.ValidateNested(), Type(() => other)])
          decorate(model.prototype, `m${at}`);
      });
    }
    const drawn = samplesOf(models[0]!).draw({ seed: 1, runs: 10 });
    expect(JSON.stringify(drawn).length).toBeLessThan(5_000_000);
  });

  it('meets conditions both ways', () => {
    class Delivery {
      @v.IsIn(['post', 'pickup']) by!: string;
      @v.ValidateIf((delivery: Delivery) => delivery.by === 'post') @v.Length(3, 5) code?: string;
    }
    const sent = samplesOf(Delivery)
      .draw({ seed: 1, runs: 50 })
      .map(({ wire }) => wire);
    expect(sent).toContainEqual({ by: 'pickup' });
    expect(sent).toContainEqual({ by: 'post', code: 'aaaaa' });
    expect(sent.filter(({ by, code }) => by === 'post' && typeof code !== 'string')).toEqual([]);
  });

  it('satisfies custom rules, those that read siblings too', () => {
    class Booking {
      @v.IsInt() @custom('even', (value: number) => value % 2 === 0) seats!: number;
      @v.IsDate() @Type(() => Date) from!: Date;
      @v.IsDate() @Type(() => Date) @custom('after', (to: Date, { object }) => to > (object as Booking).from) to!: Date;
      @v.IsEmail() email!: string;
      @custom('same', (again, { object }) => again === (object as Booking).email) again!: string;
    }
    const samples = samplesOf(Booking);
    expect(samples.omissions).toEqual([]);
    const drawn = samples.draw({ seed: 1, runs: 30 });
    for (const { data } of drawn) expect(v.validateSync(Object.assign(new Booking(), data))).toEqual([]);
    expect(new Set(drawn.map(({ data }) => data.email)).size).toBeGreaterThan(5);
  });

  it('sends what a transform expects, and gives what it makes', () => {
    class Search {
      @Expose({ name: 'tag_list' })
      @Transform(({ value }) => value.split(','))
      @v.IsIn(['x', 'y'], { each: true })
      tags!: string[];
    }
    expect(samplesOf(Search).edges).toContainEqual({ wire: { tag_list: 'x,y' }, data: { tag_list: ['x', 'y'] } });
  });

  it("takes its author's example for a rule that it cannot guess", () => {
    const secret = custom('secret', (value) => value === 'swordfish');
    expect(edgesOf(v.IsString(), secret, Describe('A word.', { example: 'swordfish' }))).toEqual(['swordfish']);

    @Describe('A ticket.', { example: 'T-81' })
    @v.ValidatorConstraint({ name: 'ticket' })
    class Ticket {
      validate = (value: unknown): boolean => value === 'T-81';
    }
    expect(edgesOf(v.Validate(Ticket, { each: true }), v.ArrayNotEmpty())).toContainEqual(['T-81']);
  });

  it('never runs an asynchronous rule, and says so', () => {
    let calls = 0;
    @v.ValidatorConstraint({ name: 'unused' })
    class Unused {
      async validate(): Promise<boolean> {
        return ++calls < 0;
      }
    }
    const samples = samplesOf(modelWith(v.IsEmail(), v.Validate(Unused)));
    expect(samples.draw({ seed: 1, runs: 5 }).length).toBeGreaterThan(5);
    expect(calls).toBe(0);
    expect(samples.omissions).toEqual([
      { model: 'Model', field: 'value', reason: expect.stringMatching(/unused is async/) },
    ]);
  });

  it.each<[string, PropertyDecorator[]]>([
    ['rules that contradict', [v.IsInt(), v.Min(5), v.Max(4)]],
    ['a pattern that nothing matches', [v.Matches(/^[^\s\S]+$/)]],
    ['a rule that accepts one secret', [v.IsString(), custom('secret', (value) => value === 'swordfish')]],
    ['a list too long to make', [v.IsArray(), v.ArrayMinSize(1e9)]],
    ['a string too long to make', [v.MinLength(1e9)]],
  ])('reports the field for %s, required or not', (_, decorators) => {
    const required = samplesOf(modelWith(...decorators));
    expect(required.draw({ seed: 1, runs: 5 })).toEqual([]);
    expect(required.omissions).toMatchObject([{ field: 'value' }]);
    expect(samplesOf(modelWith(v.IsOptional(), ...decorators)).omissions).toMatchObject([{ field: 'value' }]);
  });

  it('reports a model that must hold itself without end', () => {
    class Loop {
      @v.ValidateNested() @Type(() => Loop) next!: Loop;
    }
    expect(samplesOf(Loop).omissions).toMatchObject([{ model: 'Loop', field: 'next' }]);
  });

  it('is not caught by a pattern that backtracks', () => {
    expect(edgesOf(v.Matches(/^([a-z]+\s?)+\.$/), v.MaxLength(200))).toContain('a.');
  });

  it('makes samples of some fields alone', () => {
    const history = new History(versions);
    const fields = history.shape(PlaceOrder, '3.0.0').fields.filter(({ name }) => name === 'currency');
    const { edges } = new Sampler(history.models).ofFields(fields, 'request');
    expect(edges.map(({ data }) => data)).toEqual([{ currency: 'USD' }, { currency: 'EUR' }, { currency: 'GBP' }]);
  });
});
