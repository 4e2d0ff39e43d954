import type { AnyClass } from '../shapes/class.js';
import type { Lifetime } from './registration.js';
import type { RequestContext } from './request-context.js';
import type { Scope } from './scope.js';
import type { ServiceToken } from './token.js';

export type Source =
  | { readonly kind: 'class'; readonly use: AnyClass }
  | { readonly kind: 'factory'; readonly factory: (scope: Scope) => unknown }
  | { readonly kind: 'value'; readonly value: unknown }
  | { readonly kind: 'selected'; readonly choose: (context: RequestContext) => string }
  | { readonly kind: 'provided' }
  | { readonly kind: 'context' };

/** A registration that was checked. Whatever belongs to one request is `'scoped'`, so one rule keeps it from singletons. */
export interface Service {
  readonly token: ServiceToken;
  readonly key: string | undefined;
  readonly lifetime: Lifetime;
  readonly source: Source;
}
