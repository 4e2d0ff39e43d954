import type { Inquiry, Medium } from './inquiry.js';
import { partsOf, stated, type Parts, type Schema } from './schema.js';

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
  const schemas: (Schema | undefined)[] = [];
  for (const { properties, patternProperties, additionalProperties } of parts) {
    const declared = properties?.get(name);
    let isAdditional = !declared;
    for (const [pattern, schema] of patternProperties ?? []) {
      const matches = inquiry.matches(pattern, name);
      if (matches ?? side === 'wide') schemas.push(schema);
      if (matches ?? side === 'narrow') isAdditional = false;
    }
    schemas.push(isAdditional ? additionalProperties : declared);
  }
  return partsOf(...schemas);
}
