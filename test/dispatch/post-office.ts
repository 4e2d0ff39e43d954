import { Type } from 'class-transformer';
import { IsDate, IsOptional, IsString, Length, ValidateNested } from 'class-validator';
import { behaviour, change, createApi, Handles, Message, Problem, ProjectError, version } from 'keelson';
import type { Api, ApiOptions, Plugin, PluginHost, RequestContext } from 'keelson';
import { onTestFinished } from 'vitest';

export class Address {
  @IsString() @Length(1, 10) postalCode!: string;
}

export class Parcel {
  @IsString() by!: string;
  @ValidateNested() @Type(() => Address) to!: Address;
  @IsOptional() @IsDate() @Type(() => Date) at?: Date;
}

export class Note {
  @IsString() text!: string;
}

@Message('Ship', { route: 'POST /parcels', status: 201, anonymous: true })
export class Ship {
  static readonly returns = Parcel;
  @ValidateNested() @Type(() => Address) to!: Address;
}

@Message('Track', { route: 'GET /parcels/{code}' })
export class Track {
  static readonly returns = Note;
  @IsString() code!: string;
}

@Message('Recall', { route: 'DELETE /parcels/{code}' })
export class Recall {
  @IsString() code!: string;
}

/** Only some tenants have it. */
@Message('Insure', { route: 'POST /policies' })
export class Insure {
  static readonly returns = Note;
}

export const signedFor = behaviour('Parcels are signed for.');

export const versions = [
  version('1.0.0', { released: '2025-01-01' }),
  version('2.0.0', { released: '2025-06-01' }, [
    change(Address, 'Not every postal code is a ZIP code.').renamed('zip', 'postalCode'),
    change(Track, 'It is printed as a code.').renamed('id', 'code'),
    change(Recall, 'Parcels can be recalled.').introduced(),
    signedFor,
  ]),
];

@Handles(Ship)
export class ShipHandler {
  handle({ to }: Ship): Parcel {
    if (to.postalCode === '0') {
      throw new Problem({ status: 422, code: 'undeliverable', errors: [{ pointer: '/to/postalCode' }] });
    }
    return { by: 'van', to };
  }
}

@Handles(Track)
export class TrackHandler {
  handle({ code }: Track): Note {
    return { text: code };
  }
}

@Handles(Recall)
export class RecallHandler {
  handle(): void {}
}

@Handles(Insure)
export class InsureHandler {
  handle(): Note {
    return { text: 'insured' };
  }
}

export const to = { postalCode: '8001' };
export const ship = { message: 'Ship', version: '2', payload: { to } };
export const track = { message: 'Track', version: '2', payload: { code: 'x' } };

export function plugin(register: (host: PluginHost) => unknown, name = 'test'): Plugin {
  return { name, register: (host) => void register(host) };
}

/** `X-Who` names the caller, who is also the tenant. */
export const byHeader = plugin((host) => {
  const identify = (context: RequestContext) => {
    const id = context.header('X-Who');
    if (id === 'impostor') throw new Problem({ status: 401, code: 'unauthorized', detail: 'Wrong key.' });
    return id === undefined ? undefined : { id, tenant: id };
  };
  host.authenticate(identify, { headers: ['X-Who'] });
}, 'by-header');

export const as = (who: string) => ({ headers: { 'X-Who': who } });

/** A handler of Track that does this. */
export function tracking(work: (context: RequestContext, message: Track) => Note | Promise<Note>) {
  @Handles(Track)
  class Tracking {
    handle(message: Track, context: RequestContext) {
      return work(context, message);
    }
  }
  return Tracking;
}

/** The options of the post office; a handler in `track` takes the place of its own. */
export function optionsWith({ track = TrackHandler, ...options }: Changes = {}): ApiOptions {
  return { title: 'Post', versions, handlers: [ShipHandler, track, RecallHandler], ...options };
}

type Changes = Partial<ApiOptions> & { track?: ApiOptions['handlers'][number] };

/** An api that is closed after the test, and what it logs. */
export function postOffice(changes: Changes = {}): { api: Api; log: Record<string, unknown>[] } {
  const log: Record<string, unknown>[] = [];
  const write = (fields: object, text: string) => void log.push({ ...fields, text });
  const api = createApi(optionsWith({ logger: { info: write, warn: write, error: write }, ...changes }));
  onTestFinished(() => api.close());
  return { api, log };
}

export function faultsOf(changes: Changes): readonly string[] {
  try {
    createApi(optionsWith(changes));
  } catch (error) {
    if (error instanceof ProjectError) return error.faults;
    throw error;
  }
  return [];
}

/** A promise and the function that fulfils it. */
export function gate(): { opened: Promise<void>; open: () => void } {
  let open!: () => void;
  return { opened: new Promise<void>((resolve) => (open = resolve)), open };
}
