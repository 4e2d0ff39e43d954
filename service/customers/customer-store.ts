import { randomUUID } from 'node:crypto';
import { Injectable } from 'keelson';
import { Database } from 'keelson/store';
import type { Selectable } from 'kysely';
import type { CreateCustomer, Customer } from '../../contracts/customers.js';
import { MerchantToken } from '../merchants/merchant-token.js';
import { notFound } from '../not-found.js';
import type { Tables } from '../schema/tables.js';

interface PageQuery {
  readonly limit: number;
  readonly after: number;
  readonly hasPhone: boolean | undefined;
}

/** The calling merchant's customers. */
@Injectable()
export class CustomerStore {
  constructor(
    private readonly database: Database<Tables>,
    private readonly token: MerchantToken,
  ) {}

  async add({ givenName, familyName, email, phone, address }: CreateCustomer): Promise<Customer> {
    const row = await this.database
      .insertInto('customers')
      .values({
        id: `cus_${randomUUID()}`,
        merchant: this.token.merchant,
        given_name: givenName,
        family_name: familyName,
        email,
        phone: phone ?? null,
        street: address.street,
        city: address.city,
        postal_code: address.postalCode,
        country: address.country,
        created_at: new Date().toISOString(),
      })
      .returningAll()
      .executeTakeFirstOrThrow();
    return toCustomer(row);
  }

  async get(id: string): Promise<Customer> {
    const row = await this.database
      .selectFrom('customers')
      .selectAll()
      .where('merchant', '=', this.token.merchant)
      .where('id', '=', id)
      .executeTakeFirst();
    if (row === undefined) throw notFound('customer');
    return toCustomer(row);
  }

  /** `last` is the position that the next page starts after, if there is a next page. */
  async list({ limit, after, hasPhone }: PageQuery): Promise<{ customers: Customer[]; last: number | undefined }> {
    const rows = await this.database
      .selectFrom('customers')
      .selectAll()
      .where('merchant', '=', this.token.merchant)
      .where('position', '>', after)
      .$if(hasPhone !== undefined, (query) => query.where('phone', hasPhone ? 'is not' : 'is', null))
      .orderBy('position')
      .limit(limit + 1)
      .execute();
    const page = rows.slice(0, limit);
    return { customers: page.map(toCustomer), last: rows.length > limit ? page.at(-1)?.position : undefined };
  }

  async delete(id: string): Promise<void> {
    const { numDeletedRows } = await this.database
      .deleteFrom('customers')
      .where('merchant', '=', this.token.merchant)
      .where('id', '=', id)
      .executeTakeFirstOrThrow();
    if (numDeletedRows === 0n) throw notFound('customer');
  }
}

function toCustomer(row: Selectable<Tables['customers']>): Customer {
  return {
    id: row.id,
    givenName: row.given_name,
    familyName: row.family_name,
    email: row.email,
    phone: row.phone,
    address: { street: row.street, city: row.city, postalCode: row.postal_code, country: row.country },
    createdAt: new Date(row.created_at),
  };
}
