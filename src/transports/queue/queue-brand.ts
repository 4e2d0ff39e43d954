/** Marks the `Queue` class, so that the CLI knows it in a project's own copy of Keelson. */
export const queueBrand = Symbol.for('keelson.queue');
