import { Handles, type Plugin } from 'keelson';
import { GetTranslations, type Translations } from '../../contracts/translations.js';

const german = {
  'basket.title': 'Warenkorb',
  'checkout.pay': 'Jetzt bezahlen',
  'order.refunded': 'Bestellung erstattet',
};

@Handles(GetTranslations)
class GetTranslationsHandler {
  handle(): Translations {
    return { translations: Object.entries(german).map(([key, text]) => ({ key, text })) };
  }
}

/** Given to one tenant. For the others its message does not exist. */
export function translations(): Plugin {
  return {
    name: 'translations',
    register(host) {
      host.handle(GetTranslationsHandler);
    },
  };
}
