import type { Inquiry, Medium } from './inquiry.js';
import { partsOf, stated, type Parts } from './schema.js';

/** Whether a property is left out in this direction, as a `readOnly` one is from a request. */
export function isUnsent(parts: Parts, name: string, { unsent }: Medium): boolean {
  return partsOf(...parts.map((part) => part.properties?.get(name))).some((part) => part[unsent]);
}

/** The properties that are required in this direction. */
export function requiredNames(parts: Parts, medium: Medium): string[] {
  return [...new Set(stated(parts, 'required').flat())].filter((name) => !isUnsent(parts, name, medium));
}

/** All that an object's parts say of one property. A pattern that cannot be run counts against compatibility. */
export function propertyParts(parts: Parts, name: string, inquiry: Inquiry, side: 'narrow' | 'wide'): Parts {
  const schemas = parts.flatMap(({ properties, patternProperties, additionalProperties }) => {
    const declared = properties?.get(name);
    const patterns = [...(patternProperties ?? [])].map(([key, schema]) => ({
      schema,
      hit: inquiry.matches(key, name),
    }));
    const matched = patterns.filter(({ hit }) => hit ?? side === 'wide').map(({ schema }) => schema);
    const isAdditional = !declared && !patterns.some(({ hit }) => hit ?? side === 'narrow');
    return [declared, ...matched, isAdditional ? additionalProperties : undefined];
  });
  return partsOf(...schemas);
}
