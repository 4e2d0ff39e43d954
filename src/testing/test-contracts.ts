import type { Api } from '../api.js';
import { check, printCheck, type CheckOptions } from '../compatibility/check/check.js';
import { printVerification } from '../compatibility/verify/print-verification.js';
import type { VerifyOptions } from '../compatibility/verify/verify-settings.js';
import { verify } from '../compatibility/verify/verify.js';
import { loadPeer } from '../dispatch/load-peer.js';

type Register = (name: string, run: () => void) => unknown;

/** The options of `check` and `verify`, and the runner. */
export interface ContractTestOptions extends CheckOptions, VerifyOptions {
  /** Registers one test, as `test` of node:test or Jest does. Default: vitest's, without a time limit. */
  readonly test?: Register;
}

/** Registers `keelson check` and `keelson verify` as two tests. Await it at the top of a test file. */
export async function testContracts(api: Api, options: ContractTestOptions = {}): Promise<void> {
  const test = options.test ?? (await vitestTest());

  test('every released version is as it was frozen', () => {
    const result = check(api, options);
    if (!result.ok) throw new Error(printCheck(result));
    if (result.frozen.length === 0) console.warn(printCheck(result));
  });

  test('valid payloads convert between all versions', () => {
    const report = verify(api, options);
    if (!report.ok) throw new Error(printVerification(report));
    if (report.omissions.length > 0) console.warn(printVerification(report));
  });
}

async function vitestTest(): Promise<Register> {
  const { test } = await loadPeer('vitest', 'testContracts without the option "test"', () => import('vitest'));
  // The time that they take grows with the api, and both always end.
  return (name, run) => test(name, { timeout: 0 }, run);
}
