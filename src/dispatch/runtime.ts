import type { RequestContext, Caller } from '../container/request-context.js';
import type { ReadOptions } from '../versions/edition.js';
import type { History } from '../versions/history.js';
import type { VersionResolver } from '../versions/version-resolver.js';
import type { Catalog } from './catalog.js';
import type { Lifecycle } from './lifecycle.js';
import type { Limits } from './limits.js';
import type { Logger } from './logger.js';
import type { Awaitable, Credentials, PluginHost } from './plugin.js';
import type { ProblemRenderer } from './refusal.js';
import type { Tenants } from './tenants.js';

export interface Authentication {
  readonly authenticator: (context: RequestContext) => Awaitable<Caller | undefined>;
  readonly credentials: Credentials;
}

/** What was built at startup, and every call shares. */
export interface Runtime {
  readonly title: string;
  readonly history: History;
  readonly resolver: VersionResolver;
  /** @internal */
  readonly catalog: Catalog;
  /** @internal */
  readonly tenants: Tenants;
  /** @internal */
  readonly lifecycle: Lifecycle;
  readonly authentication: Authentication | undefined;
  readonly pinOf: Parameters<PluginHost['pin']>[0] | undefined;
  /** Whether any layer has an observer: without one, the clock is not read. */
  readonly observed: boolean;
  readonly limits: Limits;
  readonly reading: ReadOptions;
  readonly logger: Logger;
  readonly renderProblem: ProblemRenderer | undefined;
  readonly newId: () => string;
}
