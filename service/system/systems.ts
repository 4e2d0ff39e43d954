import { Injectable } from 'keelson';
import type { SystemStatus } from '../../contracts/system.js';
import { MerchantToken } from '../merchants/merchant-token.js';

export abstract class System {
  abstract status(): SystemStatus;
}

/** Nothing passes the merchant down to here: the container brings this request's token, however deep it is asked for. */
@Injectable()
export class MerchantSession {
  constructor(private readonly token: MerchantToken) {}

  get merchant(): string {
    return this.token.merchant;
  }
}

@Injectable()
export class InternalSystem implements System {
  constructor(private readonly session: MerchantSession) {}

  status(): SystemStatus {
    return { system: 'internal', merchant: this.session.merchant };
  }
}

@Injectable()
export class ExternalSystem implements System {
  constructor(private readonly session: MerchantSession) {}

  status(): SystemStatus {
    return { system: 'external', merchant: this.session.merchant };
  }
}
