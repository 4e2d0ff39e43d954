import 'reflect-metadata';

export { createTestApi, type TestApiOptions } from './testing/create-test-api.js';
export { testContracts, type ContractTestOptions } from './testing/test-contracts.js';

export { check, type CheckOptions, type CheckResult } from './compatibility/check/check.js';
export { verify } from './compatibility/verify/verify.js';
export type { VerifyReport } from './compatibility/verify/report.js';
export type { VerifyOptions } from './compatibility/verify/verify-settings.js';
