// How long `keelson check` takes on 200 messages and 50 frozen versions, from the start of its process to the end.
// Run "npm run build" first.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const [messages, versions, changesPerVersion, runs, targetSeconds] = [200, 50, 4, 3, 5];
const repository = fileURLToPath(new URL('..', import.meta.url));
const root = mkdtempSync(join(tmpdir(), 'keelson-bench-'));
const range = (count) => Array.from({ length: count }, (_, at) => at);

const contracts = `
import { Type } from 'class-transformer';
import { IsDate, IsEmail, IsIn, IsInt, IsOptional, IsString, Length, Max, Min, ValidateNested } from 'class-validator';
import { Message } from 'keelson/contracts';

export class Address {
  @IsString() @Length(1, 200) street!: string;
  @IsString() @Length(1, 20) code${versions}!: string;
}
${range(messages)
  .map(
    (n) => `
export class Answer${n} {
  @IsString() id!: string;
  @IsIn(['open', 'shut', 'held']) state!: string;
  @IsInt() @Min(0) @Max(100000) cents!: number;
  @IsDate() @Type(() => Date) at!: Date;
  @ValidateNested() @Type(() => Address) address!: Address;
}

@Message('Send${n}', { route: 'POST /things${n}/{id}' })
export class Send${n} {
  static readonly returns = Answer${n};
  @IsString() id!: string;
  @IsEmail() email!: string;
  @IsString() @Length(1, 100) title!: string;
  @IsOptional() @IsInt() @Min(1) @Max(100) limit?: number = 20;
  @ValidateNested() @Type(() => Address) address!: Address;
}`,
  )
  .join('\n')}`;

// Every version changes a model that all messages hold, so no two versions share a shape.
const migration = (v) => `
import { IsNumber, Max, Min } from 'class-validator';
import { change, version } from 'keelson/contracts';
import * as c from '../contracts/all.js';

class Price { @IsNumber() @Min(0) @Max(1000) price!: number; }

export default version('${v}.0.0', { released: '2025-01-01' }, [${
  v === 1
    ? ''
    : `change(c.Address, 'Renamed.').renamed('code${v - 1}', 'code${v}'),${range(changesPerVersion)
        .map((at) => (v - 2) * changesPerVersion + at)
        .map(
          (n) => `
  change(c.Send${n}, 'Renamed.').renamed('name', 'title').added('limit'),
  change(c.Answer${n}, 'Cents.').replaced(Price, ['cents'], { down: ({ cents }) => ({ price: cents / 100 }) }),`,
        )
        .join('')}`
}]);`;

const numbers = range(versions).map((at) => at + 1);
const files = {
  'package.json': '{ "type": "module" }',
  'contracts/all.ts': contracts,
  ...Object.fromEntries(numbers.map((v) => [`migrations/${v}.0.0.ts`, migration(v)])),
  'service/api.ts': `
import { createApi, Handles } from 'keelson';
import * as c from '../contracts/all.js';
${numbers.map((v) => `import v${v} from '../migrations/${v}.0.0.js';`).join('\n')}
${range(messages)
  .map((n) => `@Handles(c.Send${n}) class Handler${n} { handle() {} }`)
  .join('\n')}
export default createApi({
  title: 'Bench',
  versions: [${numbers.map((v) => `v${v}`)}],
  handlers: [${range(messages).map((n) => `Handler${n}`)}],
});`,
};

function secondsFor(...args) {
  const start = performance.now();
  const run = spawnSync(process.execPath, [join(repository, 'dist/cli/main.js'), ...args], { cwd: root });
  if (run.status !== 0) throw new Error(`keelson ${args.join(' ')} failed:\n${run.stdout}${run.stderr}`);
  return (performance.now() - start) / 1000;
}

try {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(repository, join(root, 'node_modules/keelson'));
  for (const name of ['class-validator', 'class-transformer']) {
    symlinkSync(join(repository, 'node_modules', name), join(root, 'node_modules', name));
  }

  const loading = secondsFor('check');
  const releasing = secondsFor('release');
  const checking = range(runs)
    .map(() => secondsFor('check'))
    .sort((one, other) => one - other)[(runs - 1) / 2];
  const released = join(root, 'contracts/released');
  const bytes = readdirSync(released).reduce((sum, name) => sum + statSync(join(released, name)).size, 0);
  console.log(`${messages} messages, ${versions} versions, ${(bytes / 2 ** 20).toFixed(1)} MiB frozen`);
  console.log(`loading the project  ${loading.toFixed(2)} s`);
  console.log(`keelson release      ${releasing.toFixed(2)} s`);
  console.log(`keelson check        ${checking.toFixed(2)} s (median of ${runs}; the target is ${targetSeconds} s)`);
} finally {
  rmSync(root, { recursive: true, force: true });
}
