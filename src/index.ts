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
  Interceptor,
  Plugin,
  PluginHost,
  WireMessage,
} from './dispatch/plugin.js';
export type { CorsOptions, VersionSources } from './transports/http/http-options.js';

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
