export const email = 'kim@example.com';
export const address = { street: '2 Mill Lane', city: 'Malmö', postalCode: '211 19', country: 'SE' };
export const customer = { givenName: 'Kim Lee', familyName: 'Berg', email, address };
export const lines = [{ sku: 'SAIL', quantity: 3, unitPrice: 1999 }];
export const quote = { email, currency: 'GBP', shipTo: address, lines } as const;
export const order = { customerId: 'c1', currency: 'GBP', lines, payment: { method: 'cash' } } as const;
