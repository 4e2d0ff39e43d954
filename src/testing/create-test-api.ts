import type { Api, ApiOptions } from '../api.js';
import type { Container } from '../container/container.js';
import { rebuildApi } from '../create-api.js';

/** What a test's api has in place of the original's. Any option of `createApi` replaces the one that it had. */
export interface TestApiOptions extends Partial<Omit<ApiOptions, 'services'>> {
  /** Registers services in place of all others, a tenant's own included. It runs once for each tenant too. */
  readonly services?: (container: Container) => void;
}

/**
 * A second api like the first, with services or options replaced. Its `dispatch` calls any version without a socket.
 * The original is neither changed nor started; close the copy when the test is done.
 */
export function createTestApi(api: Api, { services, ...changes }: TestApiOptions = {}): Api {
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return rebuildApi(api, services, Object.fromEntries(given));
}
