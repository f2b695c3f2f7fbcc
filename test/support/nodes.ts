import assert from 'node:assert/strict';
import { join } from 'node:path';
import { run, scratchFolder } from './run';

/** Installs a release of Node, such as `24` or `20.19.0`, from the npm registry, and gives its executable. */
export function installNode(version) {
  const folder = scratchFolder();
  const name = `node-${process.platform}-${process.arch}`;
  const { status, stderr } = run(['npm', 'install', '--prefer-offline', '--prefix', folder, `${name}@${version}`]);
  assert.equal(status, 0, stderr);
  return join(folder, 'node_modules', name, 'bin', 'node');
}
