export * from './contracts.js';

export { createApi } from './create-api.js';
export type { Api, ApiOptions, DispatchRequest, DispatchResult } from './api.js';
export { ProjectError } from './shapes/project-error.js';

export { Handles } from './dispatch/handles.js';
export type { Handler, HandlesOptions } from './dispatch/handles.js';
export type { TenantOptions, TenantPlugins } from './dispatch/dispatch-options.js';
export type { Limits } from './dispatch/limits.js';
export type { Logger } from './dispatch/logger.js';
export type { ProblemRenderer } from './dispatch/refusal.js';
export type { SendOptions } from './dispatch/send.js';
export type { Call, Outcome, Reply } from './dispatch/call.js';
export type {
  CallRecord,
  Credentials,
  Exchange,
  Handshake,
  Interceptor,
  Plugin,
  PluginHost,
  ServedReply,
  WireMessage,
} from './dispatch/plugin.js';
export type { DocsOptions } from './compatibility/openapi/docs-options.js';
export type { CorsOptions, VersionSources } from './transports/http/http-options.js';

export { callLog } from './operations/call-log.js';
export { health, type HealthOptions } from './operations/health.js';
export { metrics, type MetricsOptions } from './operations/metrics.js';
export { rateLimit, type RateLimitOptions } from './operations/rate-limit.js';
export { timeout, type TimeoutOptions } from './operations/timeout.js';
export { tracing } from './operations/tracing.js';

export { Container } from './container/container.js';
export { Inject } from './container/inject.js';
export { Injectable } from './container/injectable.js';
export { RequestContext } from './container/request-context.js';
export { token } from './container/token.js';
export type { Lifetime, Registration } from './container/registration.js';
export type { Caller, Transport } from './container/request-context.js';
export type { Scope } from './container/scope.js';
export type { Token } from './container/token.js';

export { HookRepository } from './hooks/hook-repository.js';
export { IgnoreHooks } from './hooks/ignore-hooks.js';
export type { Hook } from './hooks/hook.js';
export type { HookSelector } from './hooks/hook-selector.js';
