/** A class that can be made without arguments, as every DTO can. */
export type Class<T extends object = object> = new () => T;

/** Any class, abstract ones included. */
export type AnyClass<T = unknown> = abstract new (...args: never[]) => T;

/** The class, then its base class, and so on. */
export function ancestry(model: AnyClass): AnyClass[] {
  const parent: unknown = Object.getPrototypeOf(model);
  // Whatever a class extends is a class, until Function.prototype is reached.
  return typeof parent === 'function' && parent !== Function.prototype
    ? [model, ...ancestry(parent as AnyClass)]
    : [model];
}
