import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('./src/', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^keelson$/, replacement: `${source}index.ts` },
      { find: /^keelson\/(\w+)$/, replacement: `${source}$1.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    // These need the registry, and are run by `npm run test:packaging`.
    exclude: ['test/packaging/**', '**/node_modules/**'],
    // Vitest would leave one core idle, and half of these tests wait for other processes.
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
