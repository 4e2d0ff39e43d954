import type { Caller } from '../container/request-context.js';
import { didYouMean } from '../shapes/closest.js';
import type { DispatchOptions } from './dispatch-options.js';
import { andThen } from './in-turn.js';
import type { Layer } from './layer.js';
import type { Awaitable } from './plugin.js';
import { Tenancy } from './tenancy.js';

const cacheSize = 256;

/** Finds the tenancy of a caller. */
export class Tenants {
  /** For callers without a tenant, or of one that has nothing of its own. */
  readonly common: Tenancy;
  /** The common tenancy, then each other layer alone on top of the common one. */
  readonly proven: readonly Tenancy[];
  readonly #named = new Map<string, Tenancy>();
  readonly #available = new Map<string, Layer>();
  readonly #combined = new Map<string, Tenancy>();
  readonly #options: DispatchOptions;

  constructor(common: Layer, others: readonly Layer[], options: DispatchOptions) {
    this.common = new Tenancy([common], common.container);
    this.#options = options;
    const tenancies = others.map((layer) => {
      const tenancy = new Tenancy([common, layer], layer.container);
      if (layer.audience && 'tenant' in layer.audience) this.#named.set(layer.audience.tenant, tenancy);
      else if (layer.audience) this.#available.set(layer.audience.plugin, layer);
      return tenancy;
    });
    this.proven = [this.common, ...tenancies];
  }

  /** The tallest stacks of layers that a caller can see: what clashes anywhere clashes in one of them. */
  get widest(): (readonly Layer[])[] {
    return [this.common, ...this.#named.values()].map(({ layers }) => [...layers, ...this.#available.values()]);
  }

  of(caller: Caller | undefined): Awaitable<Tenancy> {
    const tenant = caller?.tenant;
    if (tenant === undefined) return this.common;
    const { tenantPlugins } = this.#options;
    if (tenantPlugins === undefined) return this.#named.get(tenant) ?? this.common;
    return andThen(tenantPlugins.choose(tenant), this.#combine, tenant);
  }

  readonly #combine = (tenant: string, names: readonly string[]): Tenancy => {
    const named = this.#named.get(tenant);
    const wanted = this.#wanted(tenant, names);
    if (wanted.length === 0) return named ?? this.common;
    const key = JSON.stringify([named && tenant, wanted]);
    const known = this.#combined.get(key);
    if (known !== undefined) return known;

    const below = named ?? this.common;
    const chosen = wanted.flatMap((name) => this.#available.get(name) ?? []);
    const container = below.container.childWith(chosen.map((layer) => layer.container));
    const tenancy = new Tenancy([...below.layers, ...chosen], container);
    // A combination holds no service of its own, so it can be forgotten at any time.
    const [oldest] = this.#combined.keys();
    if (oldest !== undefined && this.#combined.size >= cacheSize) this.#combined.delete(oldest);
    this.#combined.set(key, tenancy);
    return tenancy;
  };

  /** The names in the order of `available`, without those that the tenant always has. */
  #wanted(tenant: string, names: readonly string[]): string[] {
    const place = `tenantPlugins.choose(${JSON.stringify(tenant)})`;
    const available = [...this.#available.keys()];
    const given: unknown = names;
    if (!Array.isArray(given)) throw new TypeError(`${place} must give a list of names; [] for none.`);
    for (const name of names) {
      if (this.#available.has(name)) continue;
      const hint = didYouMean(String(name), available);
      throw new Error(`${place} gave ${JSON.stringify(name)}, which is not in tenantPlugins.available.${hint}`);
    }
    const fixed = this.#named.has(tenant) ? this.#options.tenants?.[tenant]?.plugins : undefined;
    return available.filter((name) => names.includes(name) && !fixed?.some((plugin) => plugin.name === name));
  }
}
