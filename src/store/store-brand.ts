/** Marks the class `Store`, so that the CLI finds the one of a project that has its own copy of Keelson. */
export const storeBrand = Symbol.for('keelson.store');
