import { createRequire } from 'node:module';
import { dirname, sep } from 'node:path';
import { ancestry, type AnyClass } from '../shapes/class.js';
import type { MessageClass } from '../shapes/message.js';
import { unseenDecorators } from '../shapes/transformer-metadata.js';
import { isValues } from '../shapes/values.js';
import type { History } from '../versions/history.js';

const storageFile = ['', 'cjs', 'storage.js'].join(sep);

/**
 * Each copy of class-transformer keeps its own metadata, so an `@Exclude` from a second one would be passed over in
 * silence. A second copy that decorates none of this api's models is no fault.
 */
export function transformerCopyFaults(messages: Iterable<MessageClass>, history: History): string[] {
  // The cache is the process's own, whichever path is given here.
  const { cache } = createRequire(process.execPath);
  const files = Object.keys(cache).filter((file) => file.endsWith(storageFile));
  let models: AnyClass[] | undefined;
  return files.flatMap((file) => {
    const exported: unknown = cache[file]?.exports;
    const decorates = unseenDecorators(isValues(exported) ? exported.defaultMetadataStorage : undefined);
    const names = decorates ? (models ??= modelsOf(messages, history)).filter(decorates).map(({ name }) => name) : [];
    if (names.length === 0) return [];
    return [
      `class-transformer is installed twice, and Keelson cannot read the copy that decorates ${names.join(', ')}:\n` +
        `  ${dirname(dirname(file))}\n` +
        '  "npm ls class-transformer" shows both. Run "npm dedupe", or "npm install --install-links" if keelson or ' +
        'the contracts are a linked folder.',
    ];
  });
}

function modelsOf(messages: Iterable<MessageClass>, { steps, models }: History): AnyClass[] {
  const { timelines } = models.shapes;
  const roots = [
    ...[...messages].flatMap((message) =>
      typeof message.returns === 'function' ? [message, message.returns] : [message],
    ),
    ...steps.flatMap(({ verb }) => ('old' in verb ? [verb.old] : [])),
  ];
  const reached = roots.flatMap((root) => [...timelines.reachableFrom(timelines.of(root))]);
  return [...new Set(reached.flatMap(({ model }) => ancestry(model)))];
}
