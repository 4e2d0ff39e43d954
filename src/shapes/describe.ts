import { ancestry, type AnyClass } from './class.js';

export interface DescribeOptions {
  /** For a field: a value as it travels. A version whose rules refuse it does not show it. */
  readonly example?: unknown;
  /** For a custom validator, or a field that has one: JSON Schema keywords that say what it accepts. */
  readonly schema?: Readonly<Record<string, unknown>>;
}

export interface Description extends DescribeOptions {
  readonly text: string;
}

/** By property; the class's own is under `undefined`. */
type Descriptions = Map<string | symbol | undefined, Description>;

// Registered, so that the CLI can read what the project's own copy of Keelson wrote.
const key = Symbol.for('keelson.descriptions');

/** Describes a model, a field or a validator class in OpenAPI. It validates nothing, and alone it makes no field. */
export function Describe(
  text: string,
  options: DescribeOptions = {},
): (target: object, property?: string | symbol) => void {
  if (typeof text !== 'string') throw new TypeError("@Describe takes its text first: @Describe('Text.', { example }).");
  return (target, property) => {
    const owner = typeof target === 'function' ? target : target.constructor;
    if (!Object.hasOwn(owner, key)) Object.defineProperty(owner, key, { value: new Map() });
    ownDescriptions(owner)?.set(property, { ...options, text });
  };
}

/** What `@Describe` said of a class, or of its property. A subclass inherits the latter only. */
export function descriptionOf(model: AnyClass, property?: string): Description | undefined {
  const owners = property === undefined ? [model] : ancestry(model);
  return owners.map((owner) => ownDescriptions(owner)?.get(property)).find((found) => found !== undefined);
}

function ownDescriptions(owner: object): Descriptions | undefined {
  // Only `Describe` sets this key.
  return Object.getOwnPropertyDescriptor(owner, key)?.value as Descriptions | undefined;
}
