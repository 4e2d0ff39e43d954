import { IsInt, IsOptional, IsString } from 'class-validator';
import {
  change,
  createApi,
  Handles,
  Injectable,
  Message,
  Problem,
  RequestContext,
  version,
  type Api,
  type ApiOptions,
  type Container,
  type Plugin,
} from 'keelson';
import { onTestFinished } from 'vitest';

export class Parcel {
  @IsString() label!: string;
  @IsOptional() @IsInt() grams?: number;
  @IsString() seen!: string;
}

@Message('Ship', { route: 'POST /parcels/{label}', status: 201 })
export class Ship {
  static readonly returns = Parcel;

  @IsString() label!: string;
  @IsOptional() @IsInt() grams?: number;
}

@Message('Weigh', { anonymous: true })
export class Weigh extends Ship {}

export const v1 = version('1.0.0', { released: '2025-01-01' });
export const v2 = version('2.0.0', { released: '2025-02-01' }, [
  change([Ship, Parcel], 'A weight has a unit.').renamed('weight', 'grams'),
]);

@Injectable()
class Witness {
  constructor(readonly context: RequestContext) {}
}

@Injectable()
class Clerk {
  constructor(readonly witness: Witness) {}
}

@Injectable()
class Depot {
  constructor(readonly clerk: Clerk) {}
}

/** The key is the caller's name, and `name@tenant` gives a tenant. */
const keys: Plugin = {
  name: 'keys',
  register: (host) =>
    host.authenticate((context) => {
      const key = context.header('x-key');
      if (key === undefined) return undefined;
      if (!key.startsWith('secret-')) throw new Problem({ status: 401, code: 'unauthorized' });
      const [id = '', tenant] = key.slice('secret-'.length).split('@');
      context.items.set('plan', { name: 'gold' });
      return { id, tenant, key };
    }),
};

export const as = (name: string, version = '2.0.0') => ({ 'X-Key': `secret-${name}`, 'Api-Version': version });

export interface Parcels {
  readonly api: Api;
  readonly container: Container;
  /** Every log line, as JSON. */
  readonly log: string[];
}

export interface ParcelsOptions extends Partial<ApiOptions> {
  /** Runs in each handler. The handler is synchronous if this is. */
  readonly script?: (message: Ship, context: RequestContext) => unknown;
  readonly withoutWeigh?: boolean;
}

/** An api whose answers say what a service three constructors down saw. It is closed when the test ends. */
export function parcels(plugins: Plugin[], { script, withoutWeigh, ...options }: ParcelsOptions = {}): Parcels {
  function answer(message: Ship, { clerk }: Depot): Parcel | Promise<Parcel> {
    const { context } = clerk.witness;
    const { id, tenant } = context.caller ?? {};
    const parcel = { ...message, seen: JSON.stringify({ id, tenant, items: Object.fromEntries(context.items) }) };
    const done = script?.(message, context);
    return done instanceof Promise ? done.then(() => parcel) : parcel;
  }
  @Handles(Ship)
  class ShipHandler {
    constructor(private readonly depot: Depot) {}
    handle(message: Ship) {
      return answer(message, this.depot);
    }
  }
  @Handles(Weigh)
  class WeighHandler {
    constructor(private readonly depot: Depot) {}
    handle(message: Weigh) {
      return answer(message, this.depot);
    }
  }

  const log: string[] = [];
  const write = (fields: object, text: string): void => void log.push(JSON.stringify({ ...fields, text }));
  let container!: Container;
  const api = createApi({
    title: 'Parcels',
    versions: [v1, v2],
    handlers: withoutWeigh ? [ShipHandler] : [ShipHandler, WeighHandler],
    plugins: [keys, ...plugins],
    services: (root) => void (container = root),
    logger: { info: write, warn: write, error: write },
    ...options,
  });
  onTestFinished(() => api.close());
  return { api, container, log };
}

export async function listeningParcels(
  plugins: Plugin[],
  options?: ParcelsOptions,
): Promise<Parcels & { url: string }> {
  const built = parcels(plugins, options);
  return { ...built, url: (await built.api.listen({ port: 0 })).url };
}
