import { Problem, type FieldError } from '../../shapes/problem.js';

/** As many as a server reports by default. */
export const maxErrors = 100;

/** The refusal that a server would give, for a payload that cannot even be sent. */
export function invalidPayload(errors: readonly FieldError[]): Problem {
  const [first] = errors;
  const cause = first && `${first.pointer && ` at ${first.pointer}`}: ${first.detail.replace(/\.$/, '')}`;
  const detail = `The payload is not valid${cause}. Correct what "errors" lists, and send it again.`;
  return new Problem({ status: 400, code: 'validation_failed', detail, errors });
}
