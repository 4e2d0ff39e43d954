import { toSegments } from '../../shapes/pointer.js';
import { Problem } from '../../shapes/problem.js';
import type { Values } from '../../shapes/shape.js';
import { ConversionError } from '../../versions/conversion/conversion-error.js';
import { translatePointer } from '../../versions/counterpart.js';
import type { Edition } from '../../versions/edition.js';
import type { History } from '../../versions/history.js';
import type { CallDefaults } from '../client-options.js';
import { conversionProblem } from './conversion-problem.js';
import { invalidPayload, maxErrors } from './invalid-payload.js';
import { losses, type Loss } from './losses.js';
import { typeErrors } from './type-errors.js';
import { withDefaults } from './with-defaults.js';

const mode = { side: 'request', input: 'data', output: 'data' } as const;

/** A request's data in an older version, if what the caller gave survives going down and up again. */
export function downgrade(
  history: History,
  { message, name, version }: Edition,
  given: Values,
  allowLoss: CallDefaults['allowLoss'],
): Values {
  const [newest, older] = [history.shape(message, history.newest), history.shape(message, version)];
  if (newest === older) return given;

  // What the caller left out means the newest default, which a `down` counts on and an older server may not share.
  const meant = withDefaults(newest, given);
  const errors = typeErrors(newest, meant, 'request');
  if (errors.length > 0) throw invalidPayload(errors);

  const data = down();
  const refused = allowLoss === true ? [] : lossesOf(data).filter((loss) => !isAllowed(loss, allowLoss || []));
  if (refused.length > 0)
    throw lossy(refused, 'Leave it out, upgrade the server, or accept the loss with "allowLoss".');
  return data;

  function down(): Values {
    try {
      return history.models.converterOf(newest, older, mode)(meant);
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
      const { pointer, kind, step } = error;
      if (kind === 'gap' && step?.verb.kind === 'valueAdded') {
        const fate = `has the value ${JSON.stringify(step.verb.value)}, which came with ${step.version}`;
        throw lossy([{ pointer, fate }], 'Nothing can stand in for it: choose another value, or upgrade the server.');
      }
      const lead = `${name} was not sent, as it cannot be converted down to version ${version}`;
      throw conversionProblem(error, { lead, pointer, version, cause: error });
    }
  }

  function lossesOf(sent: Values): Loss[] {
    try {
      return losses(newest, given, history.models.converterOf(older, newest, mode)(withDefaults(older, sent)));
    } catch (error) {
      const up = (pointer: string): string => translatePointer(pointer, older, newest, given);
      if (error instanceof ConversionError) {
        const lead = `${name} was not sent, as nothing shows that version ${version} would keep its values`;
        throw conversionProblem(error, { lead, pointer: up(error.pointer), version, cause: error });
      }
      if (!(error instanceof Problem)) throw error;
      const pointers = error.errors?.length ? error.errors.map(({ pointer }) => up(pointer)) : [''];
      return pointers.map((pointer) => ({ pointer, fate: `would not convert back (${error.detail})` }));
    }
  }

  function lossy(found: readonly Loss[], remedy: string): Problem {
    const lost = found.slice(0, maxErrors).map(({ pointer, fate }) => {
      return { pointer, detail: `${pointer || 'the payload'} ${fate}` };
    });
    const named = lost.slice(0, 3).map(({ detail }) => detail);
    if (found.length > named.length) named.push(`and ${found.length - named.length} more`);
    const detail = `Version ${version} cannot carry this ${name}, so it was not sent: ${named.join('; ')}. ${remedy}`;
    return new Problem({ status: 400, code: 'lossy_downgrade', detail, errors: lost, extensions: { version } });
  }
}

function isAllowed({ pointer }: Loss, allowed: readonly string[]): boolean {
  const segments = toSegments(pointer);
  return allowed
    .map(toSegments)
    .some(
      (parts) => parts.length <= segments.length && parts.every((part, at) => part === '*' || part === segments[at]),
    );
}
