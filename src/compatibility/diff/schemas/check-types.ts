import { canonical } from '../json.js';
import { allowsValue, listedValues, nameKinds, possibleKinds, possibleValues, typedKinds } from './domain.js';
import { changed, noLongerAllowed } from './finding.js';
import type { Inquiry } from './inquiry.js';
import { allKinds, type Kind, type Parts } from './schema.js';

const maxShown = 10;

/** Checks `type`, `enum` and `const`, and returns the kinds whose own keywords remain to be checked. */
export function checkTypes(inquiry: Inquiry): Kind[] {
  const { narrow, wide } = inquiry;
  const allowed = typedKinds(wide);
  const kinds = possibleKinds(narrow).filter((kind) => allowed.includes(kind) || !passesAsText(inquiry, kind));
  const refused = kinds.filter((kind) => !allowed.includes(kind));
  const shared = kinds.filter((kind) => allowed.includes(kind));
  if (allowed.length === 0) inquiry.report(noLongerAllowed('A value here'));
  else if (kinds.length === allKinds.length && refused.length > 0)
    inquiry.report(changed('type', undefined, nameKinds(allowed)));
  else if (refused.length > 0) inquiry.report(noLongerAllowed(`The type ${nameKinds(refused)}`));

  const listed = listedValues(wide);
  if (!listed) return shared;
  const possible = shared.map((kind) => possibleValues(narrow, kind));
  const missing = possible.flatMap((values) => values ?? []).filter((value) => !allowsValue(wide, value));
  if (possible.includes(undefined)) inquiry.report(changed('enum', undefined, `[${show(listed)}]`));
  else for (const value of missing) inquiry.report(noLongerAllowed(`The value ${canonical(value)}`));
  return shared;
}

function passesAsText({ medium, wide }: Inquiry, kind: Kind): boolean {
  return medium.syntax === 'text' && ['boolean', 'integer', 'fraction'].includes(kind) && takesAnyString(wide);
}

function takesAnyString(parts: Parts): boolean {
  const idle = ['kinds', 'allOf', 'default'];
  return typedKinds(parts).includes('string') && parts.flatMap(Object.keys).every((keyword) => idle.includes(keyword));
}

function show(values: readonly unknown[]): string {
  return [...values.slice(0, maxShown).map(canonical), ...(values.length > maxShown ? ['...'] : [])].join(', ');
}
