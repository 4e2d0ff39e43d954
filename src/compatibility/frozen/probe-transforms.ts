import { isNested, type Field, type Side } from '../../shapes/shape.js';
import { canonical, fromJson, type Json } from './json.js';
import { observe } from './observe.js';

// Frozen files hold each probe beside its result, so these lists may grow.
const texts = ['', ' Mixed  Case, é-2_b ', 'true', '12.5'];
const numbers = [0, 7, -12.345, 123456];
const probes: Record<string, readonly Json[]> = {
  string: texts,
  integer: [...numbers, '12'],
  number: [...numbers, '12.5'],
  boolean: [true, false, 'true', 'false', '1'],
  date: [{ $date: '2020-06-15T12:00:00.000Z' }],
  any: [...texts, 7, true],
};

/** What a field's transforms make of some values. Their source text is no guide, as compilers differ. */
export function probeTransforms(field: Field, side: Side): [Json, Json][] {
  const items = isNested(field.type) ? [] : (probes[field.type.kind] ?? []);
  const givens = field.list && items.length > 0 ? [items, ...items] : [...items];
  if (field.exposed && side === 'request') givens.push({ $undefined: true });
  const pairs: [Json, Json][] = [];
  for (const given of givens) {
    const made = observe(() => {
      const holder = { [side === 'request' ? field.declaredName : field.property]: fromJson(given) };
      const transforms = side === 'request' ? field.toClass : field.toPlain;
      return transforms.reduce((value, transform) => transform(value, holder), fromJson(given));
    });
    // One that salts or stamps its result, perhaps slowly, is known by its presence alone.
    if (canonical(made).includes('"$varies"')) return [];
    pairs.push([given, made]);
  }
  return pairs;
}
