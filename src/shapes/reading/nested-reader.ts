import { branchOf, listTags, tagPropertyOf } from '../branch-of.js';
import type { Field, NestedType, Shape, UnionType, Values } from '../shape.js';
import { isValues, kindOf, setValue, valueAt } from '../values.js';
import type { ModelReader, ReadMode, VersionKnowledge } from './read-mode.js';
import { Place, type Reading } from './reading.js';
import { missingTag } from './stray-keys.js';

type ItemReader = (raw: Values, place: Place, reading: Reading, index: number | undefined) => Values;

/** Reads a field's nested model, or its list of them. What is refused is handed back as it came. */
export function nestedReader(
  field: Field,
  type: NestedType,
  mode: ReadMode,
  readerOf: (shape: Shape) => ModelReader,
  versions: VersionKnowledge,
): (value: unknown, place: Place, reading: Reading) => unknown {
  const { name } = field;
  const readItem =
    type.kind === 'model' ? modelItem(name, type.model, readerOf) : unionItem(name, type, mode, readerOf, versions);

  if (!field.list) {
    return (value, place, reading) => {
      if (isValues(value)) return readItem(value, place, reading, undefined);
      reading.refuse(place, name, 'isObject', `${name} must be an object, not ${kindOf(value)}`);
      return value;
    };
  }
  return (value, place, reading) => {
    if (!Array.isArray(value)) {
      reading.refuse(place, name, 'isArray', `${name} must be a list of objects, not ${kindOf(value)}`);
      return value;
    }
    const items: unknown[] = [];
    for (let index = 0; index < value.length; index++) {
      const item: unknown = value[index];
      // Held-back errors may come to nothing, so only the reading's own end the work.
      if (reading.errors.length >= reading.maxErrors) break;
      if (isValues(item)) {
        items.push(readItem(item, place, reading, index));
      } else {
        reading.refuse(place, name, 'isObject', `each item of ${name} must be an object, not ${kindOf(item)}`, index);
        items.push(item);
      }
    }
    return items;
  };
}

function modelItem(name: string, shape: Shape, readerOf: (shape: Shape) => ModelReader): ItemReader {
  // Compiled on first use, as a model may hold itself.
  let read: ModelReader | undefined;
  return (raw, place, reading, index) => {
    const data: Values = {};
    (read ??= readerOf(shape))(raw, new Place(data, place.errors, place, name, index), reading);
    return data;
  };
}

function unionItem(
  name: string,
  union: UnionType,
  mode: ReadMode,
  readerOf: (shape: Shape) => ModelReader,
  versions: VersionKnowledge,
): ItemReader {
  const { discriminator } = union;
  const readers = new Map<unknown, ItemReader>(
    union.branches.map((branch) => [branch.tag, modelItem(name, branch.model, readerOf)]),
  );
  const tagProperty = tagPropertyOf(union);
  const unknownTag = `${discriminator} must be one of the following values: ${listTags(union)}`;
  return (raw, place, reading, index) => {
    const sent = valueAt(raw, discriminator);
    const tag = mode.byProperty ? branchOf(union, raw, (shape) => shape.model, tagProperty)?.tag : sent;
    const data = readers.get(tag)?.(raw, place, reading, index);
    if (data !== undefined) {
      setValue(data, discriminator, tag);
      return data;
    }
    const inside = index === undefined ? [discriminator] : [index, discriminator];
    const [code, detail] = sent === undefined ? missingTag(union, raw, versions) : ['isIn', unknownTag];
    reading.refuse(place, name, code, detail, ...inside);
    return raw;
  };
}
