import type { ValidatorConstraintInterface } from 'class-validator';
import { entryOf } from '../../shapes/entry-of.js';
import { Problem, type FieldError } from '../../shapes/problem.js';
import { PayloadReaders } from '../../shapes/reading/payload-reader.js';
import type { VersionKnowledge } from '../../shapes/reading/read-mode.js';
import { Doubts } from '../../shapes/reading/reading.js';
import { compileRule, type Rule } from '../../shapes/rule.js';
import { fieldsOf, mapModels, type Field, type Shape, type Side, type Values } from '../../shapes/shape.js';
import { isThenable, valueAt } from '../../shapes/values.js';
import { ConversionError } from '../../versions/conversion/conversion-error.js';
import type { Models } from '../../versions/models.js';
import { hastyTest } from './hasty-test.js';
import { isThrown } from './is-thrown.js';

/** A request as it is sent, which `@Transform` has yet to see; a request as a handler gets it; or a response. */
export type Stage = 'sent' | 'request' | 'response';

export interface Verdict {
  /** What the reader made of it, with initialisers filled in. */
  readonly data: Values;
  /** Empty if it is valid. */
  readonly errors: readonly FieldError[];
}

const options = { unknownFields: 'drop', maxErrors: 10_000 } as const;

/** The server's own validation without the asynchronous rules, which may need a database. */
export class Judge {
  readonly #readers: Record<Side, PayloadReaders>;
  readonly #copies: Record<Stage, WeakMap<Shape, Shape>> = {
    sent: new WeakMap(),
    request: new WeakMap(),
    response: new WeakMap(),
  };
  readonly #promising = new WeakSet<object>();

  constructor(private readonly models: Models) {
    const readers = (side: Side): PayloadReaders =>
      new PayloadReaders({ view: (shape, origin) => this.#view(shape, origin, side), hint: () => undefined });
    this.#readers = { request: readers('request'), response: readers('response') };
  }

  verdict(shape: Shape, stage: Stage, values: Values): Verdict {
    const side = stage === 'response' ? stage : 'request';
    const read = this.#readers[side].of(this.#copy(shape, stage), { side, checked: true, byProperty: false });
    try {
      // No rule of the copy gives a promise.
      return { data: read(values, options) as Values, errors: [] };
    } catch (error) {
      // A rule needed a conversion that failed. That is no fault of the payload's, and converting it will show it.
      if (isThrown(error, ConversionError)) return { data: values, errors: [] };
      if (isThrown(error, Problem) && error.errors?.length) return { data: values, errors: error.errors };
      return { data: values, errors: [{ pointer: '', code: 'invalid', detail: `a rule threw ${String(error)}` }] };
    }
  }

  /** Whether a rule is left out. One that gives a promise without saying so is only known once it has given one. */
  skips(rule: Rule): boolean {
    if (rule.builtIn) return false;
    const validate: unknown = Reflect.get(Object(rule.validatorClass.prototype), 'validate');
    const isAsync = Object.prototype.toString.call(validate) === '[object AsyncFunction]';
    return rule.async || isAsync || this.#promising.has(rule.validatorClass);
  }

  #copy(shape: Shape, stage: Stage): Shape {
    return entryOf(this.#copies[stage], shape, () => {
      let fields: Field[] | undefined;
      const own = (): readonly Field[] => (stage === 'response' ? fieldsOf(shape, stage) : shape.fields);
      const get = (): Field[] => (fields ??= own().map((field) => this.#field(field, stage)));
      // It inherits the shape's place in history, and reads its fields late, as a model may hold itself.
      return Object.create(shape, { fields: { get } }) as Shape;
    });
  }

  #field(field: Field, stage: Stage): Field {
    return {
      ...field,
      type: mapModels(field.type, (shape) => this.#copy(shape, stage)),
      rules: field.rules.map((rule) => this.#rule(rule)),
      toClass: stage === 'sent' ? field.toClass : [],
      // Nothing validates a response, so its models often lack @ValidateNested; their rules are promised all the same.
      ...(stage === 'response' && { checksInside: true, computed: false }),
    };
  }

  #rule(rule: Rule): Rule {
    if (!rule.builtIn) return { ...rule, validator: () => this.#guarded(rule) };
    if (rule.name !== 'matches') return rule;
    const validate = hastyTest(rule.constraints[0], compileRule({ ...rule, each: false }));
    return { ...rule, validator: () => ({ ...this.#guarded(rule), validate }) };
  }

  #guarded(rule: Rule): ValidatorConstraintInterface {
    return {
      defaultMessage: (args) => rule.validator().defaultMessage?.(args) ?? '',
      validate: (value, args) => {
        if (this.skips(rule)) return true;
        try {
          const verdict = rule.validator().validate(value, args);
          if (!isThenable(verdict)) return verdict;
          verdict.then(undefined, () => undefined);
          this.#promising.add(rule.validatorClass);
          return true;
        } catch {
          return false;
        }
      },
    };
  }

  #view(shape: Shape, origin: Field['origin'], side: Side): ReturnType<VersionKnowledge['view']> {
    const convert = 'timeline' in shape ? this.models.view(shape, origin) : undefined;
    if (convert !== undefined && side === 'request') return convert;
    // A response may have no way up, and has fields that requests lack, so its own values fill what is missing.
    return (data) => {
      let model: Values = {};
      try {
        model = convert?.(data, new Doubts()) ?? model;
      } catch {
        // `up` was never meant for this value.
      }
      for (const { name, property } of shape.fields) {
        if (valueAt(model, property) !== undefined) continue;
        Reflect.defineProperty(model, property, { value: valueAt(data, name), enumerable: true, configurable: true });
      }
      return model;
    };
  }
}
