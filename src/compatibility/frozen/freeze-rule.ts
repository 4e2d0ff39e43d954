import { allowedValues } from '../../shapes/infer-type.js';
import { compileRule, type Rule } from '../../shapes/rule.js';
import type { FrozenRule } from './frozen-version.js';
import { canonical, isJsonObject, tagOf, toJson, varies, type Json } from './json.js';

/** `siblingName` gives the version's own name for a property that a custom validator's constraint names. */
export function freezeRule(rule: Rule, siblingName: (property: string) => string): FrozenRule {
  const listed = allowedValues(rule);
  const args = (listed && rule.name !== 'equals' ? [listed] : rule.constraints).map((constraint, at) => {
    if (constraint instanceof Date && isMoving(constraint)) return varies;
    if (rule.builtIn) return listed ? toJson(constraint) : stated(toJson(constraint), () => defaultsOf(rule, at));
    return typeof constraint === 'string' ? siblingName(constraint) : toJson(constraint);
  });
  // Such arguments only hold the place before `{ message }`.
  while (args.length > 0 && ['{}', '{"$undefined":true}'].includes(canonical(args.at(-1) ?? null))) args.pop();
  return {
    name: rule.name,
    ...(args.length > 0 && { args }),
    ...(rule.each && { each: true }),
    ...(!rule.builtIn && { custom: true }),
    ...(rule.when !== undefined && { conditional: true }),
  };
}

/** `@MinDate(new Date())` is read as its file loads. A date that somebody wrote down has no odd milliseconds. */
function isMoving(date: Date): boolean {
  const time = date.getTime();
  if (time >= Math.floor(performance.timeOrigin) && time <= Date.now()) return true;
  return time % 1000 !== 0 && (time + 1) % 60_000 !== 0;
}

/** Those of a rule's options that say something. */
function stated(options: Json, defaults: () => Json): Json {
  if (!isJsonObject(options) || tagOf(options).length > 0) return options;
  const usual = defaults();
  const isUsual = (key: string, value: Json): boolean =>
    isJsonObject(usual) && Object.hasOwn(usual, key) && canonical(usual[key] ?? null) === canonical(value);
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => key !== 'message' && !isUsual(key, value)),
  );
}

/** The validator library writes its defaults into the options that it is given, once it has judged a value. */
function defaultsOf(rule: Rule, at: number): Json {
  const blank = {};
  compileRule({ ...rule, each: false, constraints: rule.constraints.with(at, blank) })('a');
  return toJson(blank);
}
