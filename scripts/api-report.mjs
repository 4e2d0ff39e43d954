// Compares each entry point's public surface with its report in api-report/. With --update, rewrites the reports.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = join(root, 'package.json');
const updates = process.argv.includes('--update');
const entries = Object.entries(JSON.parse(readFileSync(manifest, 'utf8')).exports)
  .filter(([, target]) => target.types !== undefined)
  .map(([path, { types }]) => ({ name: `keelson${path.slice(1).replace('/', '-')}`, types: join(root, types) }));
const scratch = mkdtempSync(join(tmpdir(), 'keelson-api-'));

function configOf({ name, types }) {
  const compilerOptions = { module: 'NodeNext', target: 'ES2023', types: ['node'], strict: true, skipLibCheck: true };
  const quiet = { default: { logLevel: 'none' } };
  return ExtractorConfig.prepare({
    packageJsonFullPath: manifest,
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(root, 'api-report'),
        reportTempFolder: scratch,
        // A type that users meet without importing it is promised all the same.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  });
}

try {
  mkdirSync(join(root, 'api-report'), { recursive: true });
  const additionalEntryPoints = entries.map(({ types }) => types);
  const compilerState = CompilerState.create(configOf(entries[0]), { additionalEntryPoints });
  const changed = entries.filter(
    (entry) =>
      !Extractor.invoke(configOf(entry), { compilerState, localBuild: updates, printApiReportDiff: !updates })
        .succeeded,
  );
  if (changed.length > 0) {
    console.error(`The public surface of ${changed.map(({ name }) => name).join(', ')} has changed.`);
    console.error('If nothing that was released breaks, run "npm run api:update" and commit the reports.');
    process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true });
}
