import { printFrozen } from '../../compatibility/frozen/print-frozen.js';
import type { Additions, Folder } from './folder.js';
import { sampleContracts } from './sample/sample-contracts.js';
import { sampleReleased } from './sample/sample-released.js';
import { sampleService } from './sample/sample-service.js';
import { sampleTests } from './sample/sample-tests.js';

/** The sample API, whole or not at all: a part of it would break an api that is there, and frozen files are forever. */
export function sampleFiles(folder: Folder): Additions {
  const released = sampleReleased.map((frozen): [string, string] => [
    `contracts/released/${frozen.version}.json`,
    printFrozen(frozen),
  ]);
  const files = { ...sampleContracts, ...Object.fromEntries(released), ...sampleService, ...sampleTests };
  const isOwn = ([name, content]: [string, string]): boolean =>
    folder.has(name) && folder.read(name)?.replaceAll('\r\n', '\n') !== content;
  const own = Object.entries(files).filter(isOwn);
  if (own.length === 0) return { files, notes: [] };
  const names = own.map(([name]) => name).join(', ');
  return {
    files: Object.fromEntries(own),
    notes: [`The sample API was left out, as it would not fit your ${names}. To see it, run init in an empty folder.`],
  };
}
