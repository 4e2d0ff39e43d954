import { mayBeProvided, type MayBeProvided } from '../container/may-be-provided.js';
import type { Site } from './create-host.js';
import type { Plugin } from './plugin.js';
import type { Tenancy } from './tenancy.js';
import type { Tenants } from './tenants.js';

/** What would go wrong in making each tenant's services. A fault that every tenant inherits is told once. */
export function serviceFaults(tenants: Tenants, site: Site, plugins: readonly Plugin[]): string[] {
  const faultsOf = (tenancy: Tenancy): string[] =>
    tenancy.container.faults({ mayBeProvided: plugins.some(addsHooksAtStart) || providedIn(tenancy, site) });
  const common = faultsOf(tenants.common);
  const own = tenants.proven.slice(1).flatMap((tenancy) =>
    faultsOf(tenancy)
      .filter((fault) => !common.includes(fault))
      .map((fault) => `${tenancy.layers.at(-1)?.place}${fault}`),
  );
  return [...common, ...own];
}

function providedIn({ guards, wrappers, interceptors, hooks }: Tenancy, { authentication }: Site): MayBeProvided {
  const hooked = [...hooks.beforeRequest, ...hooks.beforeHandle].flatMap(({ sources }) => sources);
  return mayBeProvided({
    providers: [...hooked, ...interceptors],
    others: [...(authentication ? [authentication.authenticator] : []), ...guards, ...wrappers],
  });
}

/** Hooks from a config file are not there to be looked at yet. */
function addsHooksAtStart({ start }: { readonly start?: unknown }): boolean {
  return typeof start === 'function' && /\bbefore(?:Request|Handle)\b/.test(start.toString());
}
