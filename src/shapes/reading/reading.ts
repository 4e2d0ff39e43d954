import { entryOf } from '../entry-of.js';
import { toPointer } from '../pointer.js';
import type { FieldError } from '../problem.js';
import type { Values } from '../shape.js';
import type { Deferred } from './deferred-rules.js';

interface Converted {
  readonly model: Values;
  readonly incomplete: boolean;
}

/** The fields that broke a rule, by the model that holds them. A conversion keeps them from hand-written functions. */
export class Doubts {
  /** Set by a conversion that had to leave something out. */
  incomplete = false;
  readonly byModel = new Map<Values, Set<string>>();
  readonly #converted = new Map<unknown, Map<Values, Converted>>();
  #trusting: Doubts | undefined;

  /** With `everything`, no hand-written function runs at all. */
  constructor(readonly everything = false) {}

  /** For data of the same payload in which nothing is in doubt. */
  get trusting(): Doubts {
    return (this.#trusting ??= new Doubts());
  }

  /** Converts a nested model once, however many of the models around it have rules that see it. */
  once(convert: (data: Values, doubts: Doubts) => Values, data: Values): Values {
    const byData = entryOf(this.#converted, convert, () => new Map<Values, Converted>());
    const before = this.incomplete;
    const { model, incomplete } = entryOf(byData, data, () => {
      this.incomplete = false;
      return { model: convert(data, this), incomplete: this.incomplete };
    });
    this.incomplete = before || incomplete;
    return model;
  }

  add(model: Values, name: string): void {
    entryOf(this.byModel, model, () => new Set<string>()).add(name);
  }
}

/** A model being read, and where it stands in the payload. */
export class Place {
  /** Errors of conditional fields by name, held back until their conditions are known. */
  held: Map<string, FieldError[]> | undefined;
  #pointer: string | undefined;

  constructor(
    readonly data: Values,
    /** Where errors go: the reading's own list, or one that is held back. */
    readonly errors: FieldError[],
    readonly parent?: Place,
    readonly field?: string,
    readonly index?: number,
  ) {}

  /** Kept, so that the items of a long list deep in a payload do not each walk the whole way up. */
  get pointer(): string {
    const { parent, field, index } = this;
    if (parent === undefined || field === undefined) return '';
    return (this.#pointer ??= parent.pointer + toPointer(index === undefined ? [field] : [field, index]));
  }

  /** The same place, with errors held back under a field's name. */
  holding(name: string): Place {
    const errors: FieldError[] = [];
    (this.held ??= new Map()).set(name, errors);
    return new Place(this.data, errors, this.parent, this.field, this.index);
  }
}

/** One payload's validation in progress. */
export class Reading {
  readonly errors: FieldError[] = [];
  /** Rules that wait for the whole payload, inner models first. */
  deferred: Deferred[] | undefined;
  doubts: Doubts | undefined;

  constructor(
    readonly maxErrors: number,
    readonly rejectsUnknown: boolean,
  ) {}

  /** Records an error at a field of the model at `place`, or at something `inside` that field. */
  refuse(place: Place, name: string, code: string, detail: string, ...inside: (string | number)[]): void {
    if (place.errors.length < this.maxErrors) {
      place.errors.push({ pointer: place.pointer + toPointer([name, ...inside]), code, detail });
    }
    this.doubt(place, name);
  }

  /** Marks the field, and each field around it as far as its errors count. */
  doubt(place: Place, name: string): void {
    const doubts = (this.doubts ??= new Doubts());
    doubts.add(place.data, name);
    for (let inner = place; inner.parent?.errors === place.errors && inner.field !== undefined; inner = inner.parent) {
      doubts.add(inner.parent.data, inner.field);
    }
  }
}
