import type { Container } from '../container/container.js';
import type { Caller } from '../container/request-context.js';
import { declarationOf, type MessageClass, type MessageDeclaration } from '../shapes/message.js';
import { ProjectError } from '../shapes/project-error.js';
import type { Route } from '../shapes/route.js';
import type { History } from '../versions/history.js';
import type { Assembly } from './assemble.js';
import type { Audience, Layer } from './layer.js';
import type { Credentials } from './plugin.js';

/** A message that has a handler. */
export interface DescribedMessage {
  readonly message: MessageClass;
  /** Its `@Message`, which only the copy of Keelson that made the api can look up. */
  readonly declaration: MessageDeclaration;
  /** By version: the class that the handler names, the message or a `.was()` class. Everyone's handler comes first. */
  readonly handled: ReadonlyMap<string, MessageClass>;
  /** Routes that plugins added, each by version and in that version's names. */
  readonly extraRoutes: readonly {
    readonly routes: ReadonlyMap<string, Route>;
    /** `undefined` for everyone who has the message. */
    readonly audience: Audience | undefined;
  }[];
  /** The tenants and `tenantPlugins` that have it; `undefined` for everyone. */
  readonly audiences: readonly Audience[] | undefined;
}

/** What tools read of an api. Getting it starts no plugin. `Http` is the HTTP transport's options. */
export interface ApiDescription<Http = object> {
  readonly title: string;
  readonly history: History;
  /** The services that all tenants share. */
  readonly container: Container;
  /** The exact version for a call that names none; `undefined` if one is required. */
  readonly defaultVersion: string | undefined;
  readonly unknownFields: 'drop' | 'reject';
  /** `undefined` without an authenticator. */
  readonly credentials: Credentials | undefined;
  /** Those of every tenant. */
  readonly messages: readonly DescribedMessage[];
  /** The messages and routes that this caller has. For a caller with a tenant it asks `tenantPlugins.choose`. */
  readonly messagesFor: (caller: Caller | undefined) => Promise<readonly DescribedMessage[]>;
  /** As given to `createApi`, without defaults. */
  readonly http: Http;
}

/** Registered, so that the CLI can read an api that the project's own copy of Keelson made. */
export const descriptionKey = Symbol.for('keelson.description');

export function describeApi<Http = object>(api: object): ApiDescription<Http> {
  const describe: unknown = Reflect.get(api, descriptionKey);
  if (typeof describe !== 'function') throw new ProjectError(['That is no api. Give what createApi returned.']);
  // Only createApi sets this key.
  return (describe as () => ApiDescription<Http>)();
}

/** The part of an assembly that even a faulty api has. */
interface Describable extends Pick<Assembly, 'layers' | 'extraRoutes'> {
  readonly runtime: Pick<Assembly['runtime'], 'title' | 'history' | 'resolver' | 'authentication' | 'tenants'> & {
    readonly reading: Pick<ApiDescription, 'unknownFields'>;
  };
}

export function describeAssembly<Http>(assembly: Describable, http: Http): ApiDescription<Http> {
  const { title, history, resolver, reading, authentication, tenants } = assembly.runtime;
  return {
    title,
    history,
    container: tenants.common.container,
    defaultVersion: resolver.defaultVersion,
    unknownFields: reading.unknownFields,
    credentials: authentication?.credentials,
    messages: messagesOf(assembly.layers, assembly),
    messagesFor: async (caller) => messagesOf((await tenants.of(caller)).layers, assembly),
    http,
  };
}

function messagesOf(layers: readonly Layer[], { runtime, extraRoutes }: Describable): DescribedMessage[] {
  const messages = new Set(layers.flatMap(({ handlers }) => [...handlers.messages]));
  return [...messages].map((message) => {
    const owners = layers.filter(({ handlers }) => handlers.has(message));
    const audiences = owners.flatMap(({ audience }) => audience ?? []);
    const handled = new Map<string, MessageClass>();
    for (const version of runtime.history.exposures(message).keys()) {
      const owner = owners.find(({ handlers }) => handlers.get(message, version));
      handled.set(version, owner?.handlers.get(message, version)?.handled ?? message);
    }
    return {
      message,
      declaration: declarationOf(message) ?? { name: message.name },
      handled,
      extraRoutes: extraRoutes
        .filter((extra) => extra.message === message && layers.includes(extra.layer))
        .map(({ routes, layer }) => ({ routes, audience: layer.audience })),
      audiences: audiences.length === owners.length ? audiences : undefined,
    };
  });
}
