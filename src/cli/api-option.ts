import { Option } from 'commander';

export const defaultApiFile = 'service/api.ts';

/** `--api`, for every command that loads the project. */
export function apiOption(): Option {
  return new Option('--api <file>', 'the TypeScript or JavaScript file that exports the api').default(defaultApiFile);
}
