import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  cacheDir: '../../node_modules/.vite',
  test: { globalSetup: './pack.ts', testTimeout: 900_000, hookTimeout: 900_000, maxWorkers: 2 },
});
