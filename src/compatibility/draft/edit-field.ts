import type { Literal, Side } from '../../shapes/shape.js';
import { typeCarriesOver } from '../../versions/conversion/type-carries-over.js';
import { choicesOf, fieldDifferences, listsValuesOf, without } from '../check/field-differences.js';
import type { LiveField } from '../frozen/freezer.js';
import type { FrozenField } from '../frozen/frozen-version.js';
import { isJsonList, type Json } from '../frozen/json.js';
import { valueCode } from '../frozen/value-code.js';
import { admitsAll } from './admits-all.js';
import { likeness } from './likeness.js';
import { pairUp } from './pair-up.js';
import type { Ask, Edit, OldModels } from './proposal.js';

export interface FieldSite {
  /** Such as `Order.status`. */
  readonly place: string;
  readonly sides: readonly Side[];
  readonly models: OldModels;
  readonly ask: Ask;
}

export interface FieldEdits {
  readonly edits: readonly Edit[];
  /** The new spelling of each renamed value or tag. */
  readonly spellings: ReadonlyMap<Literal, Literal>;
}

/** The verbs that lead from a frozen field to the one of the same name today. */
export function editField(old: FrozenField, now: LiveField, site: FieldSite): FieldEdits {
  const { name } = now.field;
  const [before, after] = [choicesOf(old) ?? [], choicesOf(now.frozen) ?? []];
  const isComparable = old.list === now.frozen.list && Boolean(old.branches) === Boolean(now.frozen.branches);
  const [lost, gained] = isComparable ? [without(before, after), without(after, before)] : [[], []];
  const spellings = pairUp(
    lost,
    gained,
    (from, to) => ({
      score: (lost.length === gained.length ? 1 : 0.4) + likeness(String(from), String(to)),
      question: `${site.place}: was the value ${valueCode(from)} renamed to ${valueCode(to)}?`,
    }),
    site.ask,
  );
  const respelt = before.map((value) => (spellings.has(value) ? (spellings.get(value) ?? null) : value));
  // With nothing in common, it is another enum altogether.
  const added = respelt.some((value) => after.includes(value)) ? without(gained, respelt) : [];
  const needs = site.sides.filter((side) => side === 'response' && now.field.inResponses);
  const valueEdits: Edit[] = [
    ...[...spellings].map(([from, to]): Edit => ({ kind: 'valueRenamed', field: name, from, to, needs: [] })),
    ...added.map((value): Edit => ({ kind: 'valueAdded', field: name, value, needs })),
  ];
  const former = new Map([...spellings].map(([from, to]) => [to, from]));
  const replaced = replacement(old, undone(now.frozen, former, added), now, site);
  return { edits: [...replaced, ...valueEdits], spellings };
}

/** The field as it stands before the verbs about its values. */
function undone(field: FrozenField, former: ReadonlyMap<Json, Literal>, added: readonly Literal[]): FrozenField {
  if (former.size + added.length === 0) return field;
  const spell = <T extends Json>(value: T): T | Literal => (former.has(value) ? (former.get(value) ?? null) : value);
  const values = field.values && without(field.values, added).map(spell);
  const branches = field.branches?.filter(({ tag }) => !added.includes(tag));
  return {
    ...field,
    values,
    branches: branches?.map((branch) => ({ ...branch, tag: spell(branch.tag) })),
    rules: field.rules?.map((rule) => (listsValuesOf(field, rule) ? { ...rule, args: [values ?? []] } : rule)),
    default: isJsonList(field.default) ? field.default.map(spell) : field.default && spell(field.default),
  };
}

function replacement(old: FrozenField, next: FrozenField, now: LiveField, site: FieldSite): Edit[] {
  const { sides, place, ask } = site;
  const { type, inRequests, inResponses } = now.field;
  // Branches that declare the discriminator state its new name themselves.
  const branchesSay =
    type.kind === 'union' &&
    type.branches.every(({ model }) =>
      model.timeline.fieldsAt(model.state).some((one) => one.name === type.discriminator),
    );
  const aspects = fieldDifferences(old, next, new Set(sides))
    .map(({ aspect }) => aspect)
    .filter((aspect) => aspect !== 'discriminator' || !branchesSay);
  const had = (side: Side): boolean => (old.only ?? side) === side;
  const has = (side: Side): boolean => (side === 'request' ? inRequests : inResponses);
  if (aspects.length === 0 && sides.every((side) => had(side) === has(side))) return [];

  const needs: Side[] = [];
  const strains: Side[] = [];
  for (const side of sides) {
    const [from, to] = side === 'request' ? [old, next] : [next, old];
    const [gives, takes] = side === 'request' ? [had(side), has(side)] : [has(side), had(side)];
    const mayLack = !gives || (!from.required && from.default === undefined);
    const losesBranch = without(from.branches?.map(tagOf) ?? [], to.branches?.map(tagOf) ?? []).length > 0;
    const changesForm = !carriesOver(from, to) || losesBranch || aspects.includes('discriminator');
    if (takes ? (to.required && mayLack) || (gives && changesForm) : gives && side === 'request') needs.push(side);
    else if (gives && takes && (!admitsAll(to, from) || aspects.includes('condition'))) {
      const question =
        side === 'request'
          ? `${place}: older requests may break the new rules. Is that meant, so that handlers cope with them?`
          : `${place}: new responses may break the older rules. Is that meant, so that older callers get them?`;
      (ask(question, true) ? strains : needs).push(side);
    }
  }
  const olds = [{ frozen: { ...old, name: next.name }, now, models: site.models }];
  return [{ kind: 'replaced', olds, fields: [next.name], needs, strains }];
}

function tagOf({ tag }: { readonly tag: Literal }): Literal {
  return tag;
}

/** As the conversion planner judges it: whether a value can stand in the other field without a function. */
export function carriesOver(from: FrozenField, to: FrozenField): boolean {
  return typeCarriesOver({ kind: from.type, list: from.list === true }, { kind: to.type, list: to.list === true });
}
