import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const root = join(__dirname, '..', '..');

/** The built command. PKISH_FROM_SOURCE=1 runs the sources instead, with no build. */
export const pkishCommand = process.env.PKISH_FROM_SOURCE
  ? [process.execPath, '--require', require.resolve('tsx/cjs'), join(root, 'src', 'cli.ts')]
  : [process.execPath, join(root, 'dist', 'cli.js')];

/** Runs a program to its end. `options` are those of spawnSync: input, cwd, encoding, and env to add. */
export function run([program, ...args], options = {}) {
  const result = spawnSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    timeout: 600_000,
    ...options,
    env: { ...process.env, LC_ALL: 'C.UTF-8', ...options.env },
  });
  if (result.error) throw result.error;
  return result;
}

export const pkish = (args, options) => run([...pkishCommand, ...args], options);
export const tclsh = (args, options) => run(['tclsh', ...args], options);

/** A new folder that is removed when the test process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pkish-test-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
