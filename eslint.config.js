import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// A folder of src/ imports only from those before it.
const layers = [
  'shapes',
  'versions',
  'container',
  'hooks',
  'dispatch',
  'transports',
  'compatibility',
  'store',
  'operations',
  'client',
  'docs-page',
  'testing',
  'cli',
];
const portable = ['shapes', 'versions', 'client'];

function importRules(layer) {
  const isPortable = portable.includes(layer);
  const later = layers.slice(layers.indexOf(layer) + 1);
  const barred = isPortable ? layers.filter((other) => later.includes(other) || !portable.includes(other)) : later;
  const patterns = [{ regex: '^keelson(/|$)', message: 'Inside src/, import the file itself.' }];
  if (barred.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${barred.join('|')})/`, message: `${layer}/ may not import this folder.` });
  }
  if (layer !== 'cli' && layer !== 'testing') {
    patterns.push({
      regex: '^(\\.\\./)+(index|contracts|client|testing|store|queue|socket|create-api)\\.js$',
      message: 'Entry points import the folders, not the other way round.',
    });
  }
  if (isPortable) patterns.push({ regex: '^(node:|express$)', message: `${layer}/ runs in browsers too.` });
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      ...(isPortable && { 'no-restricted-globals': ['error', 'process', 'Buffer'] }),
    },
  };
}

export default defineConfig(
  { ignores: ['**/dist', '**/node_modules', 'data', '**/.scratch'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{src,contracts,migrations,service}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layers.map(importRules),
  {
    files: ['{contracts,migrations,service}/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: '/(src|dist)/', message: 'Import from "keelson".' }] }],
    },
  },
);
