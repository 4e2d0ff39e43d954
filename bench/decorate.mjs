/** Makes a class as TypeScript would from decorators, given as `{ field: [decorators] }`, so that nothing needs a build. */
export function decorate(name, fields) {
  const model = { [name]: class {} }[name];
  for (const [field, decorators] of Object.entries(fields)) {
    for (const decorator of decorators.toReversed()) decorator(model.prototype, field);
  }
  return model;
}
