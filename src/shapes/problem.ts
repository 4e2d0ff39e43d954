/** One faulty field of a payload. */
export interface FieldError {
  /** A JSON Pointer such as `/lines/0/price`; the empty string for the whole payload. */
  readonly pointer: string;
  readonly code: string;
  readonly detail: string;
}

export interface ProblemOptions {
  readonly status: number;
  /** A stable name that callers can branch on, such as `payment_declined`. */
  readonly code: string;
  /** The cause and the remedy, for a person. */
  readonly detail?: string;
  /** Defaults to the code in words. */
  readonly title?: string;
  /** Pointers use the names of the class that the thrower sees; callers get them in their own version's names. */
  readonly errors?: readonly { readonly pointer: string; readonly code?: string; readonly detail?: string }[];
  /** More members for the problem's body. */
  readonly extensions?: Readonly<Record<string, unknown>>;
  /** Headers to answer with, such as `Retry-After`. */
  readonly headers?: Readonly<Record<string, string>>;
  /** For the log; never shown to the caller. */
  readonly cause?: unknown;
}

// Registered, so that a plugin with its own copy of Keelson is still understood when it refuses.
const brand = Symbol.for('keelson.problem');

/** A refusal, answered as an RFC 9457 problem. Handlers throw it; `send` and the client throw it back. */
export class Problem extends Error {
  override readonly name: string = 'Problem';
  readonly status: number;
  readonly code: string;
  readonly title: string;
  readonly detail: string;
  readonly errors: readonly FieldError[] | undefined;
  readonly extensions: Readonly<Record<string, unknown>>;
  readonly headers: Readonly<Record<string, string>>;

  /** @internal */
  get [brand](): true {
    return true;
  }

  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== Problem) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === 'object' && value !== null && brand in value;
  }

  constructor({ status, code, detail, title, errors, extensions = {}, headers = {}, cause }: ProblemOptions) {
    const heading = title ?? inWords(code);
    super(detail ?? heading, cause === undefined ? undefined : { cause });
    if (!Number.isInteger(status) || status < 400 || status > 599) {
      throw new RangeError(`A Problem needs a status from 400 to 599, but "${code}" was given ${status}.`);
    }
    this.status = status;
    this.code = code;
    this.title = heading;
    this.detail = this.message;
    this.errors = errors?.map((error) => ({
      pointer: error.pointer,
      code: error.code ?? code,
      detail: error.detail ?? this.detail,
    }));
    this.extensions = extensions;
    this.headers = headers;
  }
}

/** The same problem with each pointer rewritten. */
export function withPointers(problem: Problem, rewrite: (pointer: string) => string): Problem {
  if (problem.errors === undefined) return problem;
  const errors = problem.errors.map((error) => ({ ...error, pointer: rewrite(error.pointer) }));
  const { status, code, detail, title, extensions, headers, cause } = problem;
  return new Problem({ status, code, detail, title, errors, extensions, headers, cause });
}

function inWords(code: string): string {
  const words = code.replaceAll('_', ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
