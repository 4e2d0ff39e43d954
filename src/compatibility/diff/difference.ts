/** One way in which two OpenAPI documents differ. */
export interface Difference {
  /** Whether a caller written for the old document may fail against the new one. */
  readonly breaking: boolean;
  /** Such as `POST /customers` or `POST webhook orderPaid`. */
  readonly operation: string;
  readonly side: 'operation' | 'request' | 'response';
  /** The part of that side, such as `query limit` or `200 body application/json`. Empty for the whole. */
  readonly place: string;
  /** The field inside that part, such as `lines[].sku`. Empty for the whole. */
  readonly field: string;
  /** What changed, as a sentence. */
  readonly text: string;
}
