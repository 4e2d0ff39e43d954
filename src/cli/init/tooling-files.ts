import type { Additions, Folder } from './folder.js';

const decoratorFlags = ['experimentalDecorators', 'emitDecoratorMetadata'];

const compilerOptions = `    "target": "ES2023",
    "module": "NodeNext",
    "types": ["node"],
    "strict": true,
    "skipLibCheck": true,
    // DTOs and handlers are decorated classes, and a constructor's parameter types say what to inject.
    "experimentalDecorators": true,
    "emitDecoratorMetadata": true,
    "useDefineForClassFields": false,`;

const tsconfig = `{
  "compilerOptions": {
${compilerOptions}
    "noEmit": true
  },
  "include": ["contracts", "migrations", "service", "test"]
}
`;

const buildConfig = (base: string, options: string): string => `{
${base}  "compilerOptions": {
${options}
    "sourceMap": true,
    "rootDir": ".",
    "outDir": "dist"
  },
  "include": ["contracts", "migrations", "service"]
}
`;

const vitestOption = 'oxc: { decorator: { legacy: true, emitDecoratorMetadata: true } }';

const vitestConfig = `import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Decorators then compile in every file, whether or not tsconfig.json includes it.
  ${vitestOption},
});
`;

const vitestConfigNames = ['vitest', 'vite'].flatMap((tool) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `${tool}.config.${extension}`),
);

/** The settings of compiler, tests and git. They work beside a tsconfig.json that was made for something else. */
export function toolingFiles(folder: Folder): Additions {
  const keptTsconfig = differing(folder, 'tsconfig.json', tsconfig);
  const build =
    keptTsconfig === undefined
      ? buildConfig('  "extends": "./tsconfig.json",\n', '    "noEmit": false,')
      : buildConfig('', compilerOptions);
  // A second file would take the place of the project's own.
  const vitestName = vitestConfigNames.find((name) => folder.has(name)) ?? 'vitest.config.mts';
  const notes: string[] = [];

  const lacking = keptTsconfig === undefined ? [] : decoratorFlags.filter((flag) => !isOn(flag, keptTsconfig));
  if (lacking.length > 0) {
    const flags = lacking.map((flag) => `"${flag}": true`).join(' and ');
    const unless = keptTsconfig?.includes('"extends"') ? ', unless what it extends has that' : '';
    notes.push(`Add ${flags} to "compilerOptions" in tsconfig.json${unless}. Your editor and tsc need it.`);
  }
  if (differing(folder, 'tsconfig.build.json', build)?.includes('"service"') === false) {
    notes.push('Have tsconfig.build.json compile contracts/, migrations/ and service/ into dist/.');
  }
  if (folder.read(vitestName)?.includes('emitDecoratorMetadata') === false) {
    notes.push(`Add ${vitestOption} to ${vitestName}, so that tests can load decorated classes.`);
  }
  const unignored = ['node_modules', 'dist'].filter((name) => folder.read('.gitignore')?.includes(name) === false);
  if (unignored.length > 0) notes.push(`Add ${unignored.join(' and ')} to .gitignore.`);

  const files = { 'tsconfig.json': tsconfig, 'tsconfig.build.json': build, [vitestName]: vitestConfig };
  return { files: { ...files, '.gitignore': 'node_modules\ndist\ndata\n' }, notes };
}

/** The text of a file that is there and is not this one. */
function differing(folder: Folder, name: string, content: string): string | undefined {
  const text = folder.read(name) ?? '';
  return folder.has(name) && text !== content ? text : undefined;
}

/** TypeScript may not be installed yet, and `tsc --init` lists flags inside comments. */
function isOn(flag: string, config: string): boolean {
  const code = config.replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g, '$1');
  return new RegExp(`"${flag}"\\s*:\\s*true`).test(code);
}
