import type { Caller } from '../container/request-context.js';
import { isVisible } from './catalog.js';
import type { Discovery } from './dispatcher.js';
import type { Runtime } from './runtime.js';

/** The body of `GET /api` for this caller. */
export async function discover(runtime: Runtime, caller: Caller | undefined): Promise<Discovery> {
  const { title, history, catalog, tenants } = runtime;
  const { layers } = await tenants.of(caller);
  const visible = [...catalog.byName.values()].flat().filter((entrance) => isVisible(entrance, layers));
  const names = [...new Set(visible.map(({ label }) => label))].sort();
  const all = history.versions.map(({ version }) => version);

  return {
    title,
    versions: history.versions.map(({ version, released, deprecated, sunset, link }) => ({
      version,
      released,
      ...(deprecated !== undefined && { deprecated }),
      ...(sunset !== undefined && { sunset }),
      ...(link !== undefined && { link }),
    })),
    messages: names.map((name) => {
      const spelt = catalog.named(name).filter((entrance) => entrance.label === name && isVisible(entrance, layers));
      return { name, versions: all.filter((version) => spelt.some(({ versions }) => versions.has(version))) };
    }),
    ...Object.fromEntries(layers.flatMap(({ advertised }) => [...advertised])),
  };
}
