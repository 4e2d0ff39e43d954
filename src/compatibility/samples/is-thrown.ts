/** As `instanceof`, but also true of an error from the project's own copy of Keelson, when the CLI is another. */
export function isThrown<Kind extends Error>(error: unknown, kind: new (...args: never[]) => Kind): error is Kind {
  if (error instanceof kind) return true;
  for (let one: unknown = error; one instanceof Error; one = Object.getPrototypeOf(one)) {
    if (one.constructor.name === kind.name) return true;
  }
  return false;
}
