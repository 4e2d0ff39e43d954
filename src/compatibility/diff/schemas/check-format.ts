import { changed } from './finding.js';
import type { Inquiry } from './inquiry.js';
import { stated } from './schema.js';

const widerFormats = new Map([
  ['int8', ['int16', 'int32', 'int64', 'float', 'double']],
  ['int16', ['int32', 'int64', 'float', 'double']],
  ['int32', ['int64', 'double']],
  ['float', ['double']],
  ['email', ['idn-email']],
  ['hostname', ['idn-hostname']],
  ['uri', ['uri-reference', 'iri', 'iri-reference']],
  ['uri-reference', ['iri-reference']],
  ['iri', ['iri-reference']],
]);

// A format that is in neither list may be about either type. `password` only tells a form to hide its input.
const idleFor = {
  string: /^(password|float|double|u?int(8|16|32))$/,
  number:
    /^(password|date|time|date-time|duration|(idn-)?(email|hostname)|ipv[46]|[ui]ri(-reference)?|uuid|byte|binary)$/,
};

/** Checks `format` as a rule. `isImplied` tells whether other keywords keep the narrow schema inside a format. */
export function checkFormat(
  inquiry: Inquiry,
  type: 'string' | 'number',
  isImplied?: (format: string) => boolean,
): void {
  const own = stated(inquiry.narrow, 'format');
  for (const format of stated(inquiry.wide, 'format')) {
    const isKept = own.some((narrower) => narrower === format || widerFormats.get(narrower)?.includes(format));
    if (!isKept && !idleFor[type].test(format) && !isImplied?.(format))
      inquiry.report(changed('format', own[0], format));
  }
}
