import type { ApiDescription } from '../../dispatch/api-description.js';
import type { Audience } from '../../dispatch/layer.js';
import type { MessageClass } from '../../shapes/message.js';
import type { Route } from '../../shapes/route.js';
import type { DatedShape } from '../../versions/shape-table.js';
import type { FrozenMessage } from './frozen-version.js';

/** A message of the running api in one version, beside what would be frozen of it. */
export interface LiveMessage {
  readonly message: MessageClass;
  readonly frozen: Omit<FrozenMessage, 'request' | 'response'>;
  readonly request: DatedShape;
  readonly response: DatedShape | undefined;
}

/** The messages that a version has, those of every tenant included, by name. */
export function liveMessages({ history, messages }: ApiDescription, version: string): LiveMessage[] {
  const found = messages.flatMap(({ message, declaration, audiences, extraRoutes }): LiveMessage[] => {
    const exposure = history.exposures(message).get(version);
    if (exposure === undefined) return [];
    const { name, route, status } = exposure;
    const extra = extraRoutes.flatMap(({ routes }) => routes.get(version) ?? []).map(routeText);
    const frozen = {
      name,
      ...(route && { route: routeText(route) }),
      ...(extra.length > 0 && { extraRoutes: [...new Set(extra)].sort() }),
      status,
      ...(declaration.anonymous && { anonymous: true as const }),
      ...(audiences && { onlyFor: audiences.map(audienceText).sort() }),
    };
    const returns = typeof message.returns === 'function' && status !== 204 ? message.returns : undefined;
    const [request, response] = [history.shape(message, version), returns && history.shape(returns, version)];
    return [{ message, frozen, request, response }];
  });
  const key = ({ frozen }: LiveMessage): string => `${frozen.name} ${frozen.onlyFor?.join() ?? ''}`;
  return found.sort((one, other) => (key(one) < key(other) ? -1 : 1));
}

/** Tenants may each have a message of one name, so the name alone does not tell which is meant. */
export function namesake(
  candidates: readonly LiveMessage[],
  { name, onlyFor }: Pick<FrozenMessage, 'name' | 'onlyFor'>,
): LiveMessage | undefined {
  const named = candidates.filter(({ frozen }) => frozen.name === name);
  const shared = named.find(({ frozen }) => frozen.onlyFor?.some((audience) => onlyFor?.includes(audience)));
  return shared ?? (named.length === 1 ? named[0] : undefined);
}

function routeText({ method, path }: Route): string {
  return `${method} ${path}`;
}

function audienceText(audience: Audience): string {
  return 'tenant' in audience ? `tenant ${audience.tenant}` : `plugin ${audience.plugin}`;
}
