export const acme = { 'X-Merchant-Id': 'acme', 'X-Api-Key': 'acme-key' };
export const globex = { 'X-Merchant-Id': 'globex', 'X-Api-Key': 'globex-key' };

export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Tests reach into whatever JSON came back.
  readonly body: any;
}

export type Call = (target: string, payload?: unknown, headers?: Record<string, string>) => Promise<Answer>;

/** Calls a shop over HTTP. `target` is a message's name, or a route such as `GET /customers`. */
export function shopClient(url: string, version?: string, credentials: Record<string, string> = acme): Call {
  return async (target, payload, headers) => {
    const [method, path] = target.includes(' ') ? target.split(' ') : ['POST', `/api/${target}`];
    const response = await fetch(`${url}${path}`, {
      method,
      headers: {
        ...credentials,
        ...(version && { 'Api-Version': version }),
        'Content-Type': 'application/json',
        ...headers,
      },
      body: JSON.stringify(payload),
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text === '' ? undefined : JSON.parse(text) };
  };
}

const place = { street: '2 Mill Lane', city: 'Malmö', country: 'SE' };
export const email = 'kim@example.com';
export const oldAddress = { ...place, zip: '211 19' };
export const address = { ...place, postalCode: '211 19' };
export const customer = { givenName: 'Kim Lee', familyName: 'Berg', email, address };
export const lines = [{ sku: 'SAIL', quantity: 7, unitPrice: 115 }];
export const quote = { email, currency: 'GBP', shipTo: address, lines };

export function orderFor(customerId: string, token = 'ok'): object {
  return { customerId, currency: 'GBP', lines, payment: { method: 'card', token } };
}
