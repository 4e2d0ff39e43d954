import { canonical, isJsonList, isJsonObject, tagOf, toJson, varies, type Json } from './json.js';

// Two moments that share no part, weekday included, with opposite luck. Frozen files depend on them. Both are past, as a
// maker of ordered ids would remember a later one, and this runs in the process that goes on to serve.
const first = { now: Date.UTC(2021, 1, 3, 10, 5, 6, 7), draw: (chance: number) => chance / 2 };
const second = { now: Date.UTC(2023, 10, 26, 13, 47, 53, 911), draw: (chance: number) => 1 - chance / 2 };

/**
 * What an author's function gives, with `varies` in place of each part that depends on the clock, on chance or on
 * earlier calls. It never sees the real clock, or a default such as today's date would pass today and fail tomorrow.
 * If it gives what is `expected` at once, it is not run again.
 */
export function observe(run: () => unknown, expected?: Json): Json {
  const made = within(first, run);
  if (expected !== undefined && JSON.stringify(made) === JSON.stringify(expected)) return expected;
  return [second, first].map((world) => within(world, run)).reduce(common, made);
}

function within({ now, draw }: typeof first, run: () => unknown): Json {
  const [RealDate, realRandom] = [Date, Math.random];
  let [isOver, draws] = [false, 0];
  // `run` is synchronous, so nothing else meets the stand-ins. One that it holds on to tells the truth afterwards.
  const clock = (): number => (isOver ? RealDate.now() : now);
  globalThis.Date = new Proxy(RealDate, {
    construct: (target, args, subclass) =>
      Reflect.construct(target, args.length > 0 ? args : [clock()], subclass) as Date,
    apply: () => new RealDate(clock()).toString(),
    get: (target, key): unknown => (key === 'now' ? clock : Reflect.get(target, key)),
  });
  Math.random = () => (isOver ? realRandom() : draw((++draws * Math.SQRT2) % 1));
  try {
    return toJson(run());
  } catch (error) {
    // By its members, as it may come from another copy of Keelson.
    const isProblem = error instanceof Error && 'status' in error && 'code' in error;
    return isProblem ? { $refuses: `${String(error.status)} ${String(error.code)}` } : { $throws: true };
  } finally {
    isOver = true;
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
