import { Problem } from '../shapes/problem.js';
import type { Outcome } from './call.js';
import type { Logger } from './logger.js';

/** Gives the body of a refusal in place of `standard`, the RFC 9457 one. */
export type ProblemRenderer = (
  problem: Problem,
  about: {
    readonly requestId: string;
    readonly version: string | undefined;
    readonly standard: Readonly<Record<string, unknown>>;
  },
) => unknown;

/** The call that was refused, as its log line names it. */
export interface Refused {
  readonly requestId: string;
  readonly version: string | undefined;
  readonly message?: string | undefined;
  readonly caller?: string | undefined;
}

interface Rendering {
  readonly logger: Logger;
  readonly renderProblem: ProblemRenderer | undefined;
}

/** The outcome for an error. What is no `Problem` goes to the log, and the caller learns only the request's id. */
export function refusal(error: unknown, refused: Refused, rendering: Rendering): Outcome {
  const problem = asProblem(error, refused, rendering.logger);
  const { status, headers } = problem;
  const body = render(problem, refused, rendering);
  return { id: refused.requestId, version: refused.version, status, body, headers, problem };
}

function asProblem(error: unknown, refused: Refused, logger: Logger): Problem {
  if (error instanceof Problem) {
    if (error.status < 500) return error;
    const fields = { ...refused, code: error.code };
    if (error.cause === undefined) logger.warn(fields, error.detail);
    else logger.error({ ...fields, err: error.cause }, error.detail);
    return error;
  }
  logger.error({ ...refused, err: error }, error instanceof Error ? error.message : 'A call threw what is no Error.');
  const detail = "The server failed to answer. Give the request's id to its operator, whose log has the cause.";
  return new Problem({ status: 500, code: 'internal_error', detail, cause: error });
}

function render(problem: Problem, refused: Refused, { logger, renderProblem }: Rendering): unknown {
  const { title, status, code, detail, errors, extensions } = problem;
  const { requestId, version } = refused;
  const members = { title, status, code, detail, requestId, ...(errors && { errors }) };
  if (renderProblem === undefined && Object.keys(extensions).length === 0) return members;
  try {
    const standard = { ...members, ...extensions, ...members };
    const body = renderProblem ? renderProblem(problem, { requestId, version, standard }) : standard;
    if (body instanceof Promise) {
      body.catch(() => undefined);
      throw new TypeError('renderProblem gave a promise, but must be synchronous.');
    }
    // Transports are promised plain JSON data, and must not be the ones to find a cycle or a bigint.
    return JSON.parse(JSON.stringify(body));
  } catch (err) {
    logger.error({ ...refused, err }, `The problem "${code}" could not be rendered as JSON; its plain form was sent.`);
    return members;
  }
}
