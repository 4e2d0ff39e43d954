import { digest } from '../../dispatch/digest.js';
import type { Exchange } from '../../dispatch/plugin.js';
import { isValues } from '../../shapes/values.js';
import { storedCaller, type StoredCaller } from '../stored-name.js';
import { readKey } from './read-key.js';

/** Both hashes are stored, so how they are made never changes. */
export interface KeyedCall extends StoredCaller {
  /** Of the key, and of whose it is. */
  readonly id: string;
  /** Of the message, version and payload. */
  readonly fingerprint: string;
}

export function keyedCall({ name, input, context, position }: Exchange, header: string): KeyedCall {
  const { caller, transport, version } = context;
  const body = isValues(input.body) ? input.body : {};
  const fingerprint = digest([name, version, { ...input.query, ...body, ...input.path }]);
  const owner =
    transport === 'queue'
      ? ['job', header]
      : caller === undefined
        ? // Strangers cannot be told apart, so one must neither read another's answer nor use up another's key.
          ['anonymous', readKey(header), position, fingerprint]
        : ['caller', readKey(header), position, caller.tenant ?? '', caller.id];
  return { id: digest(owner), fingerprint, ...storedCaller(caller) };
}
