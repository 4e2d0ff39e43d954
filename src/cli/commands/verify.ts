import { InvalidArgumentError, type Command } from 'commander';
import { verifySettings, type VerifyOptions } from '../../compatibility/verify/verify-settings.js';
import { apiOption } from '../api-option.js';

export function addVerify(program: Command): void {
  const { seed, runs } = verifySettings({});
  program
    .command('verify')
    .description('convert generated payloads between all versions, and exit 1 if one breaks a rule')
    .addOption(apiOption())
    .option('--seed <number>', 'the same seed gives the same payloads', reader('seed'), seed)
    .option('--runs <number>', 'random payloads for each shape, on top of its edge cases', reader('runs'), runs)
    .option('--json', 'print the report as JSON')
    .action(async (options: VerifyOptions & { api: string; json?: true }) => {
      const { api } = await (await import('../load-api.js')).loadApi(options.api);
      const { verify } = await import('../../compatibility/verify/verify.js');
      const { printVerification } = await import('../../compatibility/verify/print-verification.js');
      const report = verify(api, options);
      console.log(options.json ? JSON.stringify(report, null, 2) : printVerification(report));
      if (!report.ok) process.exitCode = 1;
    });
}

function reader(name: keyof VerifyOptions): (text: string) => number {
  return (text) => {
    try {
      return verifySettings({ [name]: /^-?\d+$/.test(text) ? Number(text) : NaN })[name];
    } catch (error) {
      throw new InvalidArgumentError(error instanceof Error ? error.message : String(error));
    }
  };
}
