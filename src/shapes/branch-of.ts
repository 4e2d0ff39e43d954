import type { Class } from './class.js';
import type { Branch, UnionType, Values } from './shape.js';
import { valueAt } from './values.js';

/** The branch of an object that code made: by its tag if it carries one, else by its class. */
export function branchOf<Ref>(
  union: UnionType<Ref>,
  value: Values,
  classOf: (model: Ref) => Class,
  tagProperty = union.discriminator,
): Branch<Ref> | undefined {
  const tag = valueAt(value, tagProperty) ?? valueAt(value, union.discriminator);
  if (tag !== undefined) return union.branches.find((branch) => branch.tag === tag);
  return (
    union.branches.find((branch) => value.constructor === classOf(branch.model)) ??
    union.branches.find((branch) => value instanceof classOf(branch.model))
  );
}

/** The property under which instances hold a union's tag. */
export function tagPropertyOf(union: UnionType): string {
  const field = union.branches[0]?.model.fields.find(({ name }) => name === union.discriminator);
  return field?.property ?? union.discriminator;
}

export function listTags(union: UnionType<unknown>): string {
  return union.branches.map((branch) => JSON.stringify(branch.tag)).join(', ');
}
