export type Id = string | number | null;

/** A sound JSON-RPC request. A notification has no id. */
export interface Envelope {
  readonly id: Id | undefined;
  readonly method: string;
  readonly params: object;
}

/** An unsound request is always answered: under its own id if that can be read, so that its sender stops waiting. */
export function readEnvelope(item: unknown): Envelope | { readonly id: Id; readonly fault: string } {
  if (typeof item !== 'object' || item === null || Array.isArray(item)) {
    return { id: null, fault: 'A call is an object such as {"jsonrpc":"2.0","id":1,"method":"Name","params":{}}.' };
  }
  // Any object can be read by key.
  const { jsonrpc, id, method, params = {} } = item as Record<string, unknown>;
  if (id !== undefined && !isId(id)) {
    return { id: null, fault: '"id" must be a string, null or a number that can be read exactly.' };
  }
  if (jsonrpc !== '2.0') {
    const fault = 'This endpoint speaks JSON-RPC, so a call needs "jsonrpc": "2.0".';
    return { id: id ?? null, fault: `${fault} To send a bare payload, add the message's name to the URL.` };
  }
  if (typeof method !== 'string') return { id: id ?? null, fault: '"method" must be the name of a message.' };
  if (typeof params !== 'object' || params === null) {
    return { id: id ?? null, fault: '"params" must be an object, or be left out.' };
  }
  // Many clients write "no parameters" as an empty list.
  return { id, method, params: Array.isArray(params) && params.length === 0 ? {} : params };
}

function isId(id: unknown): id is Id {
  return id === null || typeof id === 'string' || Number.isFinite(id);
}
