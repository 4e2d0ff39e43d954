import { Doubts } from '../../shapes/reading/reading.js';
import { fieldsOf, type Field, type Shape, type Values } from '../../shapes/shape.js';
import type { Models } from '../../versions/models.js';
import type { FrozenCondition } from './frozen-version.js';
import { isJsonList } from './json.js';
import type { Leads } from './leads.js';
import { observe } from './observe.js';
import { plainModel } from './plain-model.js';
import { probeValues } from './probe-values.js';

type Case = readonly [label: string, value: unknown];

/**
 * When a field's conditions hold, tried on one plain model with one field varied at a time. The cases are in the
 * version's own names and are converted as a request is, so they outlast a later rename of the sibling.
 */
export function probeCondition(models: Models, shape: Shape, field: Field, leads: Leads): FrozenCondition {
  const conditions = [...field.conditions, ...field.rules.flatMap((rule) => rule.when ?? [])];
  const likely = leads.of(field.name, conditions);
  const [holds, fails]: [string[], string[]] = [[], []];

  function verdictOn(name: string, value: unknown): boolean | null {
    const data = { ...plainModel(shape), [name]: value };
    if (value === undefined) delete data[name];
    try {
      const model = models.view(shape, field.origin)(data, new Doubts());
      return conditions.every((condition) => condition(model, model[field.property] ?? data[field.name]));
    } catch {
      return null;
    }
  }

  for (const sibling of fieldsOf(shape, 'request')) {
    const basic = casesOf(sibling, plainModel(shape));
    const isOpen = !sibling.list && sibling.values === undefined && sibling.type.kind !== 'boolean';
    const further = isOpen ? probeValues(sibling, likely).map(caseFor) : [];
    const cases = [...basic, ...further];
    const verdicts = observe(() => cases.map(([, value]) => verdictOn(sibling.name, value)));
    if (!isJsonList(verdicts)) continue;
    // Of a sibling whose value makes no difference, the two ends and what the conditions name say enough.
    const matters = new Set(verdicts.slice(basic.length)).size > 1;
    for (const [at, [label, value]] of cases.entries()) {
      const isKept = matters || at <= basic.length || at === cases.length - 1 || likely.includes(value);
      if (isKept && typeof verdicts[at] === 'boolean') (verdicts[at] ? holds : fails).push(`${sibling.name}${label}`);
    }
  }
  return { holds: holds.sort(), fails: fails.sort() };
}

function casesOf(field: Field, plain: Values): Case[] {
  const values = field.list ? [] : (field.values ?? (field.type.kind === 'boolean' ? [true, false] : []));
  return [
    ...values.map(caseFor),
    ...(values.length === 0 ? [[' present', plain[field.name]] as const] : []),
    ...(field.required || field.initial ? [] : [[' absent', undefined] as const]),
    ...(field.nullable ? [caseFor(null)] : []),
  ];
}

function caseFor(value: unknown): Case {
  return [`=${JSON.stringify(value)}`, value];
}
