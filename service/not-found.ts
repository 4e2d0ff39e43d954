import { Problem } from 'keelson';

/** Another merchant's record gets the same answer as none at all, so that ids cannot be probed. */
export function notFound(kind: 'customer' | 'order'): Problem {
  return new Problem({ status: 404, code: 'not_found', detail: `You have no ${kind} with this id. Check the id.` });
}
