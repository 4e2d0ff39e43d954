/** The merchant that this request acts for. Stores ask for it, so no query can forget whose records it reads. */
export class MerchantToken {
  constructor(readonly merchant: string) {}
}
