import type { AnyClass } from '../shapes/class.js';
import type { Verb } from './verb.js';
import type { Version } from './version.js';

/** One verb of one change. Steps are numbered from 1 across all versions, and "state n" is what the first n leave. */
export interface Step {
  readonly index: number;
  readonly version: string;
  readonly models: readonly AnyClass[];
  readonly reason: string;
  readonly verb: Verb;
}

/** The well-formed steps of these versions, in order. */
export function stepsOf(versions: readonly Version[]): Step[] {
  return versions
    .slice(1)
    .flatMap(({ version, changes }) =>
      changes.flatMap((change) =>
        change?.kind === 'change' ? change.verbs.map((verb) => ({ ...change, version, verb })) : [],
      ),
    )
    .filter(({ models, verb }) => namesClasses(models, verb))
    .map(({ version, models, reason, verb }, at) => ({ index: at + 1, version, models, reason, verb }));
}

export function namesClasses(models: readonly unknown[], verb: Verb): boolean {
  const classes = 'old' in verb ? [...models, verb.old] : models;
  return models.length > 0 && classes.every((model) => typeof model === 'function');
}

/** The step as its author wrote it: `Version 2.0.0, change(Address).renamed('zip', 'postalCode')`. */
export function describeStep({ version, models, verb }: Pick<Step, 'version' | 'models' | 'verb'>): string {
  const names = models.map(nameOf).join(', ');
  const target = models.length === 1 ? names : `[${names}]`;
  return `Version ${version}, change(${target}).${verb.kind}(${argumentsOf(verb).join(', ')})`;
}

export function stepFault(step: Pick<Step, 'version' | 'models' | 'verb'>, text: string): string {
  return `${describeStep(step)}:\n  ${text}`;
}

function argumentsOf(verb: Verb): string[] {
  switch (verb.kind) {
    case 'renamed':
      return [verb.from, verb.to].map(literal);
    case 'added':
      return [literal(verb.field)];
    case 'removed':
    case 'was':
      return [nameOf(verb.old)];
    case 'replaced':
      return [nameOf(verb.old), `[${[verb.fields].flat().map(literal).join(', ')}]`];
    case 'valueAdded':
      return [verb.field, verb.value].map(literal);
    case 'valueRenamed':
      return [verb.field, verb.from, verb.to].map(literal);
    case 'wasExposedAs':
      return ['...'];
    default:
      return [];
  }
}

function nameOf(model: unknown): string {
  return typeof model === 'function' ? model.name : String(model);
}

function literal(value: unknown): string {
  return typeof value === 'string' ? `'${value}'` : String(value);
}
