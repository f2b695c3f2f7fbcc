import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { skipBecause } from './needs';
import { root } from './run';

/** Declares one test for each file of Tcl cases, run by `shell`. */
export function testEveryCaseFile(shell, subfolder = '', title = '') {
  const folder = join(root, 'test');
  const files = readdirSync(folder, { recursive: true }).filter(
    (file) => file.endsWith('.test.tcl') && file.startsWith(subfolder),
  );
  for (const file of files.sort()) {
    test(file + title, (context) => {
      const { status, stdout, stderr } = shell([join(folder, 'support', 'run-cases.tcl'), join(folder, file)]);
      const lines = stdout.split('\n');
      const failures = lines.filter((line) => line.startsWith('not ok ') || line.startsWith('# '));
      assert.equal(status, 0, `${failures.join('\n')}\n${stderr}`);
      assert.match(stdout, /^done$/m, 'the file ended early');
      const reason = skipBecause(/^skip (.*)/m.exec(stdout)?.[1]);
      if (reason) return context.skip(reason);
      context.diagnostic(`${lines.filter((line) => line.startsWith('ok ')).length} cases`);
    });
  }
}
