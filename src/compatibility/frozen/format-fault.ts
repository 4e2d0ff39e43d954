import { isValues, valueAt } from '../../shapes/values.js';
import type { FrozenVersion } from './frozen-version.js';

/** Gives the pointer, from the value on, of its first part that is not as the format says. */
type Form = (value: unknown) => string | undefined;

const when =
  (fits: (value: unknown) => boolean): Form =>
  (value) =>
    fits(value) ? undefined : '';
const maybe =
  (form: Form): Form =>
  (value) =>
    value === undefined ? undefined : form(value);
const oneOf = (...allowed: unknown[]): Form => when((value) => allowed.includes(value));

function listOf(form: Form): Form {
  return (value) => {
    if (!Array.isArray(value)) return '';
    const at = value.findIndex((item) => form(item) !== undefined);
    return at < 0 ? undefined : `/${at}${form(value[at])}`;
  };
}

function objectOf(members: Record<string, Form>): Form {
  const entries = Object.entries(members);
  return (value) => {
    if (!isValues(value)) return '';
    const wrong = entries.find(([key, form]) => form(value[key]) !== undefined);
    return wrong && `/${wrong[0]}${wrong[1](valueAt(value, wrong[0]))}`;
  };
}

const anything = when((value) => value !== undefined);
const text = when((value) => typeof value === 'string');
const texts = listOf(text);
const side = oneOf('request', 'response');
const cases = maybe(objectOf({ holds: texts, fails: texts }));
const pairs = maybe(listOf(when((value) => Array.isArray(value) && value.length === 2)));

function versionForm(id: Form): Form {
  const field = objectOf({
    name: text,
    type: oneOf('string', 'integer', 'number', 'boolean', 'date', 'object', 'any', 'model', 'union'),
    model: maybe(id),
    discriminator: maybe(text),
    branches: maybe(listOf(objectOf({ tag: anything, model: id }))),
    values: maybe(listOf(anything)),
    only: maybe(side),
    rules: maybe(listOf(objectOf({ name: text, args: maybe(listOf(anything)), verdicts: cases }))),
    condition: cases,
    transforms: maybe(objectOf({ request: pairs, response: pairs })),
  });
  const message = objectOf({
    name: text,
    route: maybe(text),
    extraRoutes: maybe(texts),
    status: when(Number.isInteger),
    onlyFor: maybe(texts),
    request: id,
    response: maybe(id),
  });
  const conversion = objectOf({
    model: objectOf({ version: text, message: text, onlyFor: maybe(texts), side, path: listOf(listOf(anything)) }),
    before: text,
    direction: oneOf('up', 'down'),
    samples: listOf(objectOf({ given: objectOf({}), made: anything })),
  });
  return objectOf({
    version: text,
    wire: objectOf({ path: text, versionFrom: texts, unknownFields: text, credentials: maybe(texts) }),
    models: listOf(objectOf({ id: text, fields: listOf(field) })),
    messages: listOf(message),
    behaviours: texts,
    conversions: listOf(conversion),
  });
}

/** The pointer of the first part that keeps this from being a `FrozenVersion`, if there is one. */
export function formatFault(data: Partial<Record<keyof FrozenVersion, unknown>>): string | undefined {
  const models: unknown[] = Array.isArray(data.models) ? data.models : [];
  const ids = new Set(models.filter(isValues).map((model) => model.id));
  return versionForm(when((value) => ids.has(value)))(data);
}
