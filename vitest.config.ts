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
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
