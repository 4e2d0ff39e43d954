import type { Class } from '../shapes/class.js';
import { entryOf } from '../shapes/entry-of.js';
import type { MessageClass } from '../shapes/message.js';
import { withPointers, type Problem } from '../shapes/problem.js';
import type { PayloadReader } from '../shapes/reading/payload-reader.js';
import type { Route } from '../shapes/route.js';
import type { Side, Values } from '../shapes/shape.js';
import { Text } from '../shapes/text.js';
import { isValues, kindOf, setValue } from '../shapes/values.js';
import type { Converter } from './conversion/operations.js';
import { translatePointer } from './counterpart.js';
import type { Edition, Exposure, Input, ReadOptions } from './edition.js';
import { legsBetween } from './legs.js';
import type { Models } from './models.js';
import type { DatedShape } from './shape-table.js';

export class CompiledEdition implements Edition {
  readonly name: string;
  readonly route: Route | undefined;
  readonly status: number;
  readonly request: DatedShape;
  readonly response: DatedShape | undefined;
  #read: PayloadReader | undefined;
  readonly #up = new Map<Class, Converter>();
  readonly #down = new Map<Class, Converter>();

  constructor(
    private readonly models: Models,
    readonly message: MessageClass,
    readonly version: string,
    state: number,
    { name, route, status }: Exposure,
  ) {
    this.name = name;
    this.route = route;
    this.status = status;
    this.request = models.shapes.of(message, state);
    this.response = message.returns && status !== 204 ? models.shapes.of(message.returns, state) : undefined;
  }

  decode(input: Input, options: ReadOptions, handled: Class = this.message): object | Promise<object> {
    this.#read ??= this.models.requestReader(this.request);
    const convert = this.#up.get(handled) ?? this.#compile(this.#up, this.request, handled, 'request');
    const data = this.#read(payloadOf(input), options);
    return data instanceof Promise ? data.then((valid) => convert(valid)) : convert(data);
  }

  encode(answer: unknown, handled: MessageClass = this.message): unknown {
    const model = handled.returns ?? this.message.returns;
    if (this.response === undefined || model === undefined) return undefined;
    const convert = this.#down.get(model) ?? this.#compile(this.#down, this.response, model, 'response');
    return convert(asModel(answer, model));
  }

  translate(problem: Problem, input: Input, handled: Class = this.message): Problem {
    const legs = legsBetween(this.models.shapes, this.request, handled, 'response');
    return withPointers(problem, (pointer) =>
      legs.reduce((inner, [from, to]) => translatePointer(inner, from, to, input.body), pointer),
    );
  }

  #compile(cache: Map<Class, Converter>, callers: DatedShape, handled: Class, side: Side): Converter {
    const legs = legsBetween(this.models.shapes, callers, handled, side);
    const [input, output] = side === 'request' ? (['data', 'instance'] as const) : (['object', 'wire'] as const);
    const converters = legs.map(([from, to], at) =>
      this.models.wholeConverter(from, to, {
        side,
        input: at === 0 ? input : 'data',
        output: at === legs.length - 1 ? output : 'data',
      }),
    );
    return entryOf(cache, handled, () => converters.reduce((first, next) => (values) => next(first(values))));
  }
}

export function asModel(value: unknown, model: Class): Values {
  if (isValues(value)) return value;
  throw new TypeError(`An object in the shape of ${model.name} was expected, but there is ${kindOf(value)}.`);
}

function payloadOf({ body = {}, path, query }: Input): unknown {
  if ((path === undefined && query === undefined) || !isValues(body)) return body;
  const payload: Values = {};
  for (const [name, values] of Object.entries(query ?? {})) setValue(payload, name, new Text(values));
  for (const [name, value] of Object.entries(body)) setValue(payload, name, value);
  for (const [name, value] of Object.entries(path ?? {})) setValue(payload, name, new Text([value]));
  return payload;
}
