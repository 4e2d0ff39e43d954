import { Problem, ProjectError, RequestContext, type Caller, type Plugin } from 'keelson';
import { ApiKeys } from './api-keys.js';
import { isLoopback } from './is-loopback.js';
import { MerchantToken } from './merchant-token.js';

const publishedKeys = 'acme:acme-key,globex:globex-key';

/** Authenticates merchants by `X-Merchant-Id` and `X-Api-Key`. A merchant is both caller and tenant. */
export function merchants({ apiKeys, host: address }: { apiKeys: string | undefined; host: string }): Plugin {
  return {
    name: 'merchants',
    register(host) {
      const keys = new ApiKeys(apiKeys ?? publishedKeys);
      host.authenticate((context) => identify(context, keys), { headers: ['X-Merchant-Id', 'X-Api-Key'] });
      host.container.register(MerchantToken, {
        factory: (scope) => tokenFor(scope.resolve(RequestContext)),
        lifetime: 'scoped',
      });
    },
    start() {
      if ((apiKeys ?? publishedKeys) !== publishedKeys || isLoopback(address)) return;
      throw new ProjectError([
        `The default API keys are public, so the shop serves them on loopback only, not on ${address}.\n` +
          '  Set API_KEYS=merchant:key,merchant:key to keys of your own.',
      ]);
    },
  };
}

function identify(context: RequestContext, keys: ApiKeys): Caller | undefined {
  const merchant = context.header('x-merchant-id');
  const key = context.header('x-api-key');
  if (merchant === undefined && key === undefined) return undefined;
  if (merchant === undefined || key === undefined || !keys.accepts(merchant, key)) throw unauthorized();
  return { id: merchant, tenant: merchant };
}

/** From the caller, not the headers: a queued job or an in-process call has none. */
function tokenFor({ caller }: RequestContext): MerchantToken {
  if (caller === undefined) throw unauthorized();
  return new MerchantToken(caller.id);
}

function unauthorized(): Problem {
  const detail = 'Send your merchant id as X-Merchant-Id, and the key that belongs to it as X-Api-Key.';
  return new Problem({ status: 401, code: 'unauthorized', detail });
}
