import type { AnyClass } from '../../shapes/class.js';
import type { Literal, Side } from '../../shapes/shape.js';
import type { FormerExposure } from '../../versions/verb.js';
import type { LiveField } from '../frozen/freezer.js';
import type { FrozenField, FrozenModel } from '../frozen/frozen-version.js';

/** A field of an old class. `now` is the same field today, from which code that cannot be frozen may be copied. */
export interface OldField {
  readonly frozen: FrozenField;
  readonly now?: LiveField;
  readonly models: OldModels;
}

/** What the ids in one frozen version stand for: a class that is still there, or a model to write a copy of. */
export interface OldModels {
  readonly version: string;
  resolve(id: string): AnyClass | FrozenModel;
}

/** One verb to write. `needs` lists the sides on which it takes something that only the author knows. */
export type Edit = { readonly needs: readonly Side[] } & (
  | { readonly kind: 'renamed'; readonly from: string; readonly to: string }
  | { readonly kind: 'added'; readonly field: string }
  | { readonly kind: 'removed'; readonly olds: readonly OldField[] }
  | {
      readonly kind: 'replaced';
      readonly olds: readonly OldField[];
      readonly fields: readonly string[];
      /** The sides on which data may break the other version's rules. */
      readonly strains: readonly Side[];
    }
  | { readonly kind: 'valueAdded'; readonly field: string; readonly value: Literal }
  | { readonly kind: 'valueRenamed'; readonly field: string; readonly from: Literal; readonly to: Literal }
  | { readonly kind: 'introduced' }
  | { readonly kind: 'wasExposedAs'; readonly former: FormerExposure }
);

/** The verbs that would undo one difference for older callers. */
export interface Proposal {
  readonly model: AnyClass;
  /** The fields that it is about, by their frozen and their present names. None for a message as a whole. */
  readonly names: readonly string[];
  /** The property that holds the field today, if one does. */
  readonly property?: string;
  readonly text: string;
  readonly edits: readonly Edit[];
  readonly sides: readonly Side[];
  /** Whether it must come before the changes that an unreleased version already makes to the model. */
  readonly goesFirst: boolean;
  readonly versions: Set<string>;
  readonly messages: Set<string>;
}

/** Settles what the shapes cannot: it gets a yes-or-no question, with the likelier answer. */
export type Ask = (question: string, guess: boolean) => boolean;
