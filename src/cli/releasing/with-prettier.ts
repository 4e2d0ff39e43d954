import { createRequire } from 'node:module';
import { debuglog } from 'node:util';
import type * as Prettier from 'prettier';

/** A file's text in the project's own style, if the project has Prettier and a configuration for it. */
export async function withPrettier(filepath: string, text: string): Promise<string> {
  try {
    // It is what its package's own types say.
    const prettier = createRequire(filepath)('prettier') as typeof Prettier;
    const options = await prettier.resolveConfig(filepath, { editorconfig: true });
    return options === null ? text : await prettier.format(text, { ...options, filepath });
  } catch (error) {
    // The text is laid out already.
    debuglog('keelson')('%O', error);
    return text;
  }
}
