import type { Literal, Side } from '../../shapes/shape.js';
import type { FrozenCondition, FrozenField, FrozenRule } from '../frozen/frozen-version.js';
import { canonical, tagOf } from '../frozen/json.js';
import { ruleCode } from '../frozen/rule-code.js';
import { quote, valueCode } from '../frozen/value-code.js';

export interface FieldDifference {
  readonly aspect: 'type' | 'presence' | 'values' | 'rules' | 'default' | 'discriminator' | 'condition' | 'transform';
  readonly text: string;
}

/** How a field differs for callers who meet it on these sides. The models inside it are compared on their own. */
export function fieldDifferences(old: FrozenField, now: FrozenField, sides: ReadonlySet<Side>): FieldDifference[] {
  const found: FieldDifference[] = [];
  const note = (aspect: FieldDifference['aspect'], text: string): void => void found.push({ aspect, text });
  const compare = (aspect: FieldDifference['aspect'], words: (field: FrozenField) => string, lead = 'It was'): void => {
    if (words(old) !== words(now)) note(aspect, `${lead} ${words(old)}, and is now ${words(now)}.`);
  };
  const isSent = sides.has('request') && old.only !== 'response';

  compare('type', typeInWords);
  compare('presence', presenceInWords);
  if (old.discriminator !== undefined && now.discriminator !== undefined) {
    compare('discriminator', (field) => quote(field.discriminator ?? ''), 'Its discriminator was');
  }
  const [before, after] = [choicesOf(old), choicesOf(now)];
  if (before && after) {
    const what = old.branches ? 'branch' : 'value';
    for (const value of without(before, after)) note('values', `The ${what} ${valueCode(value)} is gone.`);
    for (const value of without(after, before)) note('values', `The ${what} ${valueCode(value)} is new.`);
  }
  const listsValues = Boolean(old.values && now.values);
  const [lost, gained] = [rulesBeyond(old, now, listsValues), rulesBeyond(now, old, listsValues)];
  if (lost !== '' && gained !== '') note('rules', `It had ${lost}, and now has ${gained}.`);
  else if (lost !== '') note('rules', `It no longer has ${lost}.`);
  else if (gained !== '') note('rules', `It now has ${gained}.`);
  for (const rule of old.rules ?? []) {
    const verdict = verdictDifference(rule, now.rules ?? []);
    if (verdict !== undefined) note('rules', verdict);
  }
  if (isSent && old.type === now.type && old.unchecked !== now.unchecked) {
    note('rules', `It ${now.unchecked ? 'no longer' : 'now'} has @ValidateNested().`);
  }
  if (defaultKey(old) !== defaultKey(now)) {
    compare('default', (field) => (field.default === undefined ? 'none' : valueCode(field.default)), 'Its default was');
  }
  const condition = conditionDifference(old, now);
  if (condition !== undefined) note('condition', condition);
  for (const side of sides) {
    const transform = (old.only ?? side) === side ? transformDifference(old, now, side) : undefined;
    if (transform !== undefined) note('transform', transform);
  }
  return found;
}

/** An enum's values or a union's tags. */
export function choicesOf(field: FrozenField): readonly Literal[] | undefined {
  return field.branches?.map((branch) => branch.tag) ?? field.values;
}

export function without<T>(items: readonly T[], others: readonly T[]): T[] {
  return items.filter((item) => !others.includes(item));
}

export function sameRule(one: FrozenRule, other: FrozenRule): boolean {
  return sameStatement(one, other) && turned(one.verdicts, other.verdicts) === undefined;
}

function sameStatement(one: FrozenRule, other: FrozenRule): boolean {
  if (one.name !== other.name || one.each !== other.each || one.conditional !== other.conditional) return false;
  const [ones, others] = [one.args ?? [], other.args ?? []];
  // The lists that built-in rules take are all sets.
  const lists = one.custom ? 'lists' : 'sets';
  return (
    one.custom === other.custom &&
    ones.length === others.length &&
    ones.every((arg, at) => {
      const twin = others[at] ?? null;
      // A date that was taken from the clock may fall on a whole second.
      if ([tagOf(arg)[0], tagOf(twin)[0]].sort().join() === '$date,$varies') return true;
      return canonical(arg, lists) === canonical(twin, lists);
    })
  );
}

/** Whether a rule is what gives the field its `values`. */
export function listsValuesOf(field: FrozenField, { name, custom, conditional, each }: FrozenRule): boolean {
  const isPlain = !custom && !conditional && each === field.list;
  return field.values !== undefined && isPlain && ['isIn', 'isEnum', 'equals'].includes(name);
}

function rulesBeyond(field: FrozenField, other: FrozenField, listsValues: boolean): string {
  const matches = (rule: FrozenRule, twin: FrozenRule): boolean =>
    listsValues && listsValuesOf(field, rule)
      ? rule.name === twin.name && rule.each === twin.each
      : sameStatement(rule, twin);
  const beyond = (field.rules ?? []).filter((rule) => !other.rules?.some((twin) => matches(rule, twin)));
  return beyond.map(ruleCode).join(' ');
}

function typeInWords({ type, list }: FrozenField): string {
  if (type === 'any') return list ? 'a list' : 'of any type';
  return list ? `a list of ${type}s` : `${type === 'integer' || type === 'object' ? 'an' : 'a'} ${type}`;
}

function presenceInWords({ required, nullable }: FrozenField): string {
  if (required) return nullable ? 'required or null' : 'required';
  return nullable ? 'optional' : 'optional but never null';
}

function defaultKey(field: FrozenField): string {
  return field.default === undefined ? '' : canonical(field.default);
}

function conditionDifference({ condition: old }: FrozenField, { condition: now }: FrozenField): string | undefined {
  if (!old || !now) return old === now ? undefined : `It ${old ? 'no longer' : 'now'} has a condition.`;
  const turn = turned(old, now);
  if (turn === undefined) return undefined;
  return turn.held
    ? `Its condition held with ${turn.label}, and no longer does.`
    : `Its condition did not hold with ${turn.label}, and now does.`;
}

function verdictDifference(old: FrozenRule, rules: readonly FrozenRule[]): string | undefined {
  if (old.verdicts === undefined || rules.some((rule) => sameRule(old, rule))) return undefined;
  const turn = turned(old.verdicts, rules.find((rule) => sameStatement(old, rule))?.verdicts);
  const [was, is] = turn?.held ? ['accepted', 'refuses'] : ['refused', 'accepts'];
  return turn && `Its validator ${quote(old.name)} ${was} ${turn.label.slice(1)}, and now ${is} it.`;
}

/** The first case that was tried both times and came out differently. */
function turned(old?: FrozenCondition, now?: FrozenCondition): { label: string; held: boolean } | undefined {
  const stopped = old?.holds.find((one) => now?.fails.includes(one));
  const label = stopped ?? old?.fails.find((one) => now?.holds.includes(one));
  return label === undefined ? undefined : { label, held: stopped !== undefined };
}

function transformDifference(oldField: FrozenField, nowField: FrozenField, side: Side): string | undefined {
  const [old, now] = [oldField.transforms?.[side], nowField.transforms?.[side]];
  if (!old || !now) return old === now ? undefined : `It ${old ? 'no longer' : 'now'} has a @Transform in ${side}s.`;
  for (const [given, made] of old) {
    const [, twin] = now.find(([other]) => canonical(other) === canonical(given)) ?? [];
    if (now.length === 0) return `Its @Transform in ${side}s now gives a result that varies.`;
    if (twin === undefined || canonical(twin) === canonical(made)) continue;
    return `Its @Transform in ${side}s made ${valueCode(made)} of ${valueCode(given)}, and now makes ${valueCode(twin)}.`;
  }
  return undefined;
}
