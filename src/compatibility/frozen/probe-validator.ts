import { Doubts } from '../../shapes/reading/reading.js';
import { argumentsOf, type Rule } from '../../shapes/rule.js';
import type { Field, Shape } from '../../shapes/shape.js';
import { isThenable, valueAt } from '../../shapes/values.js';
import type { Models } from '../../versions/models.js';
import type { FrozenCondition } from './frozen-version.js';
import { isJsonList } from './json.js';
import type { Leads } from './leads.js';
import { observe } from './observe.js';
import { plainModel } from './plain-model.js';
import { probeValues } from './probe-values.js';

/** Which values a custom validator accepts in a plain model. An asynchronous one may need a database, and is not run. */
export function probeValidator(
  models: Models,
  shape: Shape,
  field: Field,
  rule: Rule,
  leads: Leads,
): FrozenCondition | undefined {
  const validate: unknown = Reflect.get(Object(rule.validatorClass.prototype), 'validate');
  if (rule.async || Object.prototype.toString.call(validate) === '[object AsyncFunction]') return undefined;
  const items = probeValues(field, leads.of(field.name, [validate]));
  let givesPromise = false;
  const verdicts = observe(() => {
    const validator = rule.validator();
    const [view, plain] = [models.view(shape, field.origin), plainModel(shape)];
    return items.map((item) => {
      if (givesPromise) return null;
      try {
        // As in a request, the validator gets the value in the spelling of the class that declares it.
        const sent = field.list ? [item] : item;
        const model = view({ ...plain, [field.name]: sent }, new Doubts());
        const value = valueAt(model, field.property) ?? sent;
        const judged: unknown = rule.each && Array.isArray(value) ? value[0] : value;
        const verdict = validator.validate(judged, argumentsOf(rule, field.property, model, value));
        if (!isThenable(verdict)) return Boolean(verdict);
        givesPromise = true;
        verdict.then(undefined, () => undefined);
      } catch {
        // It may lack a service that only a started api has, so this is no verdict.
      }
      return null;
    });
  });
  if (givesPromise || !isJsonList(verdicts) || !verdicts.some((one) => typeof one === 'boolean')) return undefined;
  const given = (verdict: boolean): string[] =>
    items.flatMap((item, at) => (verdicts[at] === verdict ? [`=${JSON.stringify(item)}`] : []));
  return { holds: given(true), fails: given(false) };
}
