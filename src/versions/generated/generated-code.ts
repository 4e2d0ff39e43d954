import type { Accelerator } from '../accelerator.js';
import { FunctionWriter } from './function-writer.js';
import { generateConverter } from './generate-converter.js';
import { QuickReaders } from './quick-readers.js';

/** Speed from generated code; `undefined` where the runtime forbids generating any. */
export function generatedCode(): Accelerator | undefined {
  try {
    new FunctionWriter().compile('');
  } catch {
    return undefined;
  }
  const readers = new QuickReaders();
  return { readerOf: (shape) => readers.of(shape), compilePlan: generateConverter };
}
