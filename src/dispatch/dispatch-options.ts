import type { Container } from '../container/container.js';
import type { AnyClass } from '../shapes/class.js';
import type { DefaultVersion } from '../versions/version-resolver.js';
import type { Version } from '../versions/version.js';
import type { Limits } from './limits.js';
import type { Logger } from './logger.js';
import type { Awaitable, Plugin } from './plugin.js';
import type { ProblemRenderer } from './refusal.js';

/** What one tenant has beyond, or in place of, what everyone has. */
export interface TenantOptions {
  readonly plugins?: readonly Plugin[];
  /** Registers services in the tenant's child container, after its plugins have. */
  services?(container: Container): void;
}

/** Plugins that tenants gain and lose while the api runs. */
export interface TenantPlugins {
  /** Every plugin that `choose` may name. Each is registered, proven and started once, with the api. */
  readonly available: readonly Plugin[];
  /** The names of a tenant's plugins. It is asked on each of the tenant's calls, so cache what is slow. */
  choose(tenant: string): Awaitable<readonly string[]>;
}

/** The options of `createApi` that hold on every transport. */
export interface DispatchOptions {
  readonly title: string;
  /** Oldest first. */
  readonly versions: readonly Version[];
  /** Classes marked with `@Handles`. */
  readonly handlers: readonly AnyClass[];
  readonly plugins?: readonly Plugin[];
  /** Registers services, after the plugins have, so that it can replace theirs. */
  services?(container: Container): void;
  /** By the name that the authenticator gives as `caller.tenant`. */
  readonly tenants?: Readonly<Record<string, TenantOptions>>;
  readonly tenantPlugins?: TenantPlugins;
  /** For a call that names no version and has no pin. Default `'oldest'`. */
  readonly defaultVersion?: DefaultVersion;
  /** What becomes of a field that the caller's version does not declare. Default `'drop'`. */
  readonly unknownFields?: 'drop' | 'reject';
  readonly limits?: Partial<Limits>;
  /** By default, warnings and errors go to standard error. */
  readonly logger?: Logger;
  readonly renderProblem?: ProblemRenderer;
}
