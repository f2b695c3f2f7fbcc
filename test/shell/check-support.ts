/** Runs `--check` on files that a test spells out. */

import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, test } from 'node:test';
import { checkFiles } from '#shell/check/index';
import { startInterp } from '#shell/session/start';
import { scratchFolder } from '../support/run';

const workspace = scratchFolder();
let folders = 0;

/** Writes the files to a new folder, and checks those that are `named`. */
export function check(files, named = ['main.tcl']) {
  const folder = join(workspace, String(++folders));
  for (const [name, text] of Object.entries(typeof files === 'string' ? { 'main.tcl': files } : files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const output = [];
  const interp = startInterp({ stdout: (text) => output.push(text) }, 'pkish', []);
  // What this machine has installed must not count.
  interp.setVar('::tcl_pkgPath', join(folder, 'system'));
  const status = checkFiles(
    interp,
    named.map((name) => join(folder, name)),
  );
  interp.close();
  return { status, lines: output.join('').replaceAll(`${folder}/`, '').split('\n').slice(0, -1), folder };
}

/** Each finding must match the pattern in its place, and only errors may fail the check. */
export function assertFindings(files, patterns, named = undefined) {
  const { status, lines } = check(files, named);
  assert.equal(lines.length, patterns.length, lines.join('\n'));
  for (const [index, pattern] of patterns.entries()) assert.match(lines[index], pattern);
  assert.equal(status, lines.some((line) => line.includes(': error: ')) ? 1 : 0);
}

export function eachScript(title, cases, assertion) {
  describe(title, () => {
    for (const entry of cases) test(JSON.stringify(Array.isArray(entry) ? entry[0] : entry), () => assertion(entry));
  });
}
