import { canonical, isJsonList, isJsonObject, tagOf, toJson, varies, type Json } from './json.js';

// Two moments that share no part, weekday included, each with a draw of its own. Frozen files depend on them.
const first = { now: Date.UTC(2031, 1, 3, 10, 5, 6, 7), random: 0.013 };
const second = { now: Date.UTC(2038, 10, 28, 13, 47, 53, 911), random: 0.987 };

/**
 * What an author's function gives, with `varies` in place of each part that depends on the clock, on chance or on
 * earlier calls. It never sees the real clock, or a default such as today's date would pass today and fail tomorrow.
 */
export function observe(run: () => unknown): Json {
  return [second, first].map((world) => within(world, run)).reduce(common, within(first, run));
}

function within({ now, random }: typeof first, run: () => unknown): Json {
  const [RealDate, realRandom] = [Date, Math.random];
  // `run` is synchronous, so nothing else can meet the stand-ins.
  globalThis.Date = new Proxy(RealDate, {
    construct: (target, args, subclass) => Reflect.construct(target, args.length > 0 ? args : [now], subclass) as Date,
    apply: () => new RealDate(now).toString(),
    get: (target, key): unknown => (key === 'now' ? () => now : Reflect.get(target, key)),
  });
  Math.random = () => random;
  try {
    return toJson(run());
  } catch (error) {
    // By its members, as it may come from another copy of Keelson.
    const isProblem = error instanceof Error && 'status' in error && 'code' in error;
    return isProblem ? { $refuses: `${String(error.status)} ${String(error.code)}` } : { $throws: true };
  } finally {
    globalThis.Date = RealDate;
    Math.random = realRandom;
  }
}

function common(one: Json, other: Json): Json {
  if (canonical(one) === canonical(other)) return one;
  if (isJsonList(one) && isJsonList(other) && one.length === other.length) {
    return one.map((item, at) => common(item, other[at] ?? null));
  }
  if (!isJsonObject(one) || !isJsonObject(other) || tagOf(one).length > 0) return varies;
  if (canonical(Object.keys(one), 'sets') !== canonical(Object.keys(other), 'sets')) return varies;
  return Object.fromEntries(Object.entries(one).map(([key, item]) => [key, common(item, other[key] ?? null)]));
}
