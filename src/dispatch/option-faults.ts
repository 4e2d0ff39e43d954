import { didYouMean } from '../shapes/closest.js';
import type { DispatchOptions } from './dispatch-options.js';
import { defaultLimits } from './limits.js';

type Fields = Readonly<Record<string, unknown>>;

const names = Object.keys({
  title: true,
  versions: true,
  handlers: true,
  plugins: true,
  services: true,
  tenants: true,
  tenantPlugins: true,
  defaultVersion: true,
  unknownFields: true,
  limits: true,
  logger: true,
  renderProblem: true,
} satisfies Record<keyof DispatchOptions, true>);

/** Faults that leave nothing to build an api from: lists that are none, or hold the wrong things. */
export function structureFaults(options: unknown): string[] {
  if (!isFields(options)) return ['createApi needs its options: { title, versions, handlers }.'];
  const { versions, handlers, tenants = {}, tenantPlugins } = options;
  return [
    ...must(isList(versions) && versions.length > 0, 'versions', 'list at least one version(), oldest first'),
    ...must(isList(handlers), 'handlers', 'be a list of classes marked with @Handles'),
    ...layerFaults(options, ''),
    ...must(isFields(tenants), 'tenants', 'be an object such as { globex: { plugins: [...] } }'),
    ...Object.entries(isFields(tenants) ? tenants : {}).flatMap(([name, tenant]) =>
      isFields(tenant)
        ? layerFaults(tenant, `tenants.${name}.`)
        : must(false, `tenants.${name}`, 'be an object such as { plugins: [...] }'),
    ),
    ...(tenantPlugins === undefined ? [] : choiceFaults(tenantPlugins)),
  ];
}

/** Faults in the values of options. `others` names the options that are judged elsewhere. */
export function optionFaults(options: DispatchOptions, others: readonly string[]): string[] {
  const { title, versions, defaultVersion = 'oldest', unknownFields = 'drop', limits = {}, logger } = options;
  const defaults = ['oldest', 'latest', 'required', ...versions.flatMap((entry) => entry?.version ?? [])];
  const levels = ['info', 'warn', 'error'] as const;
  return [
    ...strangers(options, [...names, ...others], ''),
    ...must(typeof title === 'string' && title.trim() !== '', 'title', 'be the name of the api'),
    ...must(defaults.includes(defaultVersion), 'defaultVersion', `be one of ${defaults.join(', ')}`),
    ...must(['drop', 'reject'].includes(unknownFields), 'unknownFields', "be 'drop' or 'reject'"),
    ...(isFields(limits) ? limitFaults(limits) : must(false, 'limits', 'be an object such as { depth: 32 }')),
    ...must(
      logger === undefined || levels.every((level) => typeof logger?.[level] === 'function'),
      'logger',
      'have the methods info, warn and error',
    ),
    ...must(isOptionalFunction(options.renderProblem), 'renderProblem', 'be a function'),
    ...Object.entries(options.tenants ?? {}).flatMap(([name, tenant]) =>
      strangers(tenant, ['plugins', 'services'], `tenants.${name}.`),
    ),
    ...repeatFaults(options),
  ];
}

function layerFaults(layer: Fields, place: string): string[] {
  return [
    ...pluginFaults(layer.plugins ?? [], `${place}plugins`),
    ...must(isOptionalFunction(layer.services), `${place}services`, 'be a function that takes the container'),
  ];
}

function choiceFaults(choice: unknown): string[] {
  return isFields(choice) && typeof choice.choose === 'function'
    ? pluginFaults(choice.available, 'tenantPlugins.available')
    : must(false, 'tenantPlugins', 'be { available: [...plugins], choose: (tenant) => names }');
}

function pluginFaults(plugins: unknown, place: string): string[] {
  if (!isList(plugins)) return must(false, place, 'be a list of plugins');
  return plugins.flatMap((plugin, index) =>
    must(
      isFields(plugin) && typeof plugin.name === 'string' && typeof plugin.register === 'function',
      `${place}[${index}]`,
      `be a plugin, { name, register(host) }${typeof plugin === 'function' ? `. Call the function: ${plugin.name}()` : ''}`,
    ),
  );
}

function limitFaults(limits: Fields): string[] {
  return [
    ...strangers(limits, Object.keys(defaultLimits), 'limits.'),
    ...Object.entries(limits).flatMap(([name, limit = 1]) =>
      must(Number.isSafeInteger(limit) && Number(limit) > 0, `limits.${name}`, 'be a whole number above 0'),
    ),
  ];
}

function repeatFaults({ plugins = [], tenants = {}, tenantPlugins }: DispatchOptions): string[] {
  const available = tenantPlugins?.available ?? [];
  const lists = [[], available, ...Object.values(tenants).map((tenant) => tenant.plugins ?? [])];
  const twice = lists.flatMap((list) => repeated([...plugins, ...list]));
  return [
    ...twice.map(({ name }) => `Plugin "${name}" is listed twice for the same callers. List it once.`),
    ...repeated(available.map(({ name }) => name)).map(
      (name) => `Two of tenantPlugins.available are called "${name}". They are chosen by name, so rename one.`,
    ),
  ];
}

function repeated<T>(list: readonly T[]): T[] {
  return list.filter((entry, index) => list.indexOf(entry) !== index);
}

function strangers(given: object, known: readonly string[], place: string): string[] {
  return Object.keys(given)
    .filter((name) => !known.includes(name))
    .map(
      (name) =>
        `createApi has no option "${place}${name}".${didYouMean(name, known) || ` It has ${known.join(', ')}.`}`,
    );
}

function must(holds: boolean, option: string, demand: string): string[] {
  return holds ? [] : [`createApi's option "${option}" must ${demand}.`];
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

function isOptionalFunction(value: unknown): boolean {
  return value === undefined || typeof value === 'function';
}
