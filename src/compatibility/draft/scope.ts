import type { AnyClass } from '../../shapes/class.js';
import type { LiveField } from '../frozen/freezer.js';

/** A field's source text, as far as it cannot be written from what was frozen. */
export interface Handwork {
  readonly decorators: readonly string[];
  readonly initialiser: string | undefined;
}

/** The file that code is written into. Each method gives the name to use there, and sees to the import. */
export interface Scope {
  fromPackage(specifier: string, name: string): string;
  classOf(model: AnyClass): string;
  /** A name for a new class, as close to `wanted` as is free. */
  declare(wanted: string): string;
  /** `undefined` if it cannot be had from here. */
  handworkOf(field: LiveField): Handwork | undefined;
}

/** For code that is only shown. */
export const showing: Scope = {
  fromPackage: (_, name) => name,
  classOf: (model) => model.name,
  declare: (wanted) => wanted,
  handworkOf: () => undefined,
};
