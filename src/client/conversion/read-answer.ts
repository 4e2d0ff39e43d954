import type { Class } from '../../shapes/class.js';
import { Problem, type FieldError } from '../../shapes/problem.js';
import type { Values } from '../../shapes/shape.js';
import { ConversionError } from '../../versions/conversion/conversion-error.js';
import { translatePointer } from '../../versions/counterpart.js';
import type { Edition } from '../../versions/edition.js';
import type { History } from '../../versions/history.js';
import type { Settled } from '../settled.js';
import { conversionProblem } from './conversion-problem.js';
import { maxErrors } from './invalid-payload.js';
import { typeErrors } from './type-errors.js';

/** A success's body as an instance of the newest `returns`. Where that fails, the problem's `cause` keeps the body. */
export function readAnswer(history: History, edition: Edition, body: unknown): Settled<unknown> {
  const { message, name, version } = edition;
  const { returns } = message;
  if (returns === undefined) return { status: 'fulfilled', value: undefined };
  const [older, newest] = [history.shape(returns, version), history.shape(returns, history.newest)];
  const up = (pointer: string): string => translatePointer(pointer, older, newest);
  const accepted = `The server accepted ${name}, but its answer in version ${version}`;

  try {
    // Where an older version answered 204, all that the answer holds must come from defaults.
    const data = read(history, returns, version, edition.response === undefined ? {} : body);
    const convert = history.models.converterOf(older, newest, { side: 'response', input: 'data', output: 'instance' });
    return { status: 'fulfilled', value: convert(data) };
  } catch (error) {
    const cause = { body, error };
    if (error instanceof ConversionError) {
      const about = { lead: `${accepted} cannot be converted up`, pointer: up(error.pointer), version, cause };
      return { status: 'rejected', reason: conversionProblem(error, about) };
    }
    const [first] = errorsOf(error);
    const reason = new Problem({
      ...(edition.response ? { status: 502, code: 'invalid_response' } : { status: 501, code: 'conversion_gap' }),
      detail:
        `${accepted} cannot be read${first?.pointer ? ` at ${first.pointer}` : ''}: ${first?.detail}. ` +
        'Check that both sides have the same contracts for this version.',
      errors: errorsOf(error).map((one) => ({ ...one, pointer: up(one.pointer) })),
      extensions: { version },
      cause,
    });
    return { status: 'rejected', reason };
  }
}

function read(history: History, returns: Class, version: string, body: unknown): Values {
  const shape = history.shape(returns, version);
  const reader = history.models.readers.of(shape, { side: 'response', checked: false, byProperty: false });
  // Only a rule can make a reader asynchronous, and this one runs none.
  const data = reader(body, { unknownFields: 'drop', maxErrors }) as Values;
  const errors = typeErrors(shape, data, 'response');
  if (errors.length > 0) throw new Problem({ status: 502, code: 'invalid_response', errors });
  return data;
}

function errorsOf(error: unknown): readonly FieldError[] {
  if (error instanceof Problem && error.errors?.length) return error.errors;
  return [{ pointer: '', code: 'invalid_response', detail: error instanceof Error ? error.message : String(error) }];
}
