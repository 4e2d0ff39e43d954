import { declarationOf, type MessageClass } from '../shapes/message.js';
import { Problem, withPointers } from '../shapes/problem.js';
import type { Values } from '../shapes/shape.js';
import { translatePointer } from '../versions/counterpart.js';
import type { Edition } from '../versions/edition.js';
import type { History } from '../versions/history.js';
import type { CallDefaults } from './client-options.js';
import type { Settled } from './settled.js';
import { downgrade } from './conversion/downgrade.js';
import { givenData } from './conversion/given-data.js';
import { readAnswer } from './conversion/read-answer.js';
import { toWire } from './conversion/to-wire.js';

/** A call as one version has it. */
export interface Draft {
  readonly edition: Edition;
  /** Plain JSON data. */
  readonly payload: Values;
  /** Brings the server's answer or refusal up to the newest version. */
  settle(outcome: Settled<unknown>): Settled<unknown>;
}

/** One message with its payload, which is copied at once, so that every attempt sends the same. */
export class Call {
  readonly #given: Values;

  /** `position` is its place in a batch. */
  constructor(
    private readonly history: History,
    readonly message: MessageClass,
    payload: unknown,
    readonly position?: number,
  ) {
    this.#given = this.#placed(() => givenData(history.models, message, payload === undefined ? {} : payload));
  }

  /** The last version that has the message: the newest, unless it was withdrawn. */
  get lastVersion(): string {
    return [...this.history.exposures(this.message).keys()].at(-1) ?? this.history.newest;
  }

  get hasGetRoute(): boolean {
    return this.history.exposures(this.message).get(this.lastVersion)?.route?.method === 'GET';
  }

  get isAnonymous(): boolean {
    return declarationOf(this.message)?.anonymous === true;
  }

  /** Throws a `Problem` if the version cannot carry it. */
  draft(version: string, allowLoss: CallDefaults['allowLoss']): Draft {
    return this.#placed(() => {
      const edition = this.history.edition(this.message, version);
      if (edition === undefined) throw this.#missingIn(version);
      const payload = toWire(edition.request, downgrade(this.history, edition, this.#given, allowLoss));
      return { edition, payload, settle: (outcome) => this.#settle(edition, outcome) };
    });
  }

  #settle(edition: Edition, outcome: Settled<unknown>): Settled<unknown> {
    const { history, message } = this;
    if (outcome.status === 'fulfilled') return readAnswer(history, edition, outcome.value);
    const [from, to] = [history.shape(message, edition.version), history.shape(message, history.newest)];
    if (from === to) return outcome;
    const reason = withPointers(outcome.reason, (pointer) => translatePointer(pointer, from, to, this.#given));
    return { status: 'rejected', reason };
  }

  #missingIn(version: string): Problem {
    const { history, message, lastVersion } = this;
    const isWithdrawn = history.stateOf(lastVersion) < history.stateOf(version);
    const having = [...history.exposures(message).keys()].join(', ');
    const cause = `Version ${version} has no message ${declarationOf(message)?.name}; it is in ${having}.`;
    const remedy = isWithdrawn
      ? 'A withdrawn message can only be sent by itself, and not below "minVersion".'
      : 'Upgrade the server to use it.';
    const detail = `${cause} Nothing was sent in ${version}. ${remedy}`;
    const errors = [{ pointer: '', detail: cause }];
    return new Problem({ status: 400, code: 'lossy_downgrade', detail, errors, extensions: { version } });
  }

  /** In a batch, a refusal says which call it is about. */
  #placed<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const { position } = this;
      if (position === undefined || !(error instanceof Problem)) throw error;
      const { status, code, title, errors, extensions, cause } = error;
      const detail = `The batch was not run because of its call at index ${position}. ${error.detail}`;
      throw new Problem({ status, code, title, detail, errors, extensions: { ...extensions, position }, cause });
    }
  }
}
