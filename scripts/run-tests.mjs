// Runs every test/**/*.KIND.ts. `test` needs only Node; `reference` also needs tclsh, tcllib and openssl.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

const [kind, ...filters] = process.argv.slice(2);
const files = readdirSync('test', { recursive: true })
  .filter((file) => file.endsWith(`.${kind}.ts`) && filters.every((filter) => file.includes(filter)))
  .map((file) => join('test', file))
  .sort();
if (files.length === 0) throw new Error(`no test/**/*.${kind}.ts matches`);

const options = ['--test', '--test-reporter=spec', `--test-concurrency=${availableParallelism()}`];
const { status } = spawnSync(process.execPath, ['--import', 'tsx', ...options, ...files], { stdio: 'inherit' });
process.exit(status ?? 1);
