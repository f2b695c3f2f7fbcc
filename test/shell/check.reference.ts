/** `--check` against Debian's tcllib, whose code is known to work. */

import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { pkish, scratchFolder, tclsh } from '../support/run';

const locator = 'package require csv; puts [lindex [package ifneeded csv [package present csv]] end]';
const tcllib = dirname(dirname(tclsh([], { input: locator }).stdout.trim()));
const check = (files) => pkish(['--check', ...files], { env: { TCLLIBPATH: tcllib } });
const errorsIn = ({ stdout }) => stdout.split('\n').filter((line) => line.includes(': error: '));

test("finds no error in tcllib's own sources", () => {
  const folders = 'aes asn cmdline control crc csv inifile pki term textutil uri'.split(' ');
  const files = folders.flatMap((folder) =>
    readdirSync(join(tcllib, folder), { recursive: true })
      .filter((name) => name.endsWith('.tcl') && !name.endsWith('c.tcl'))
      .map((name) => join(tcllib, folder, name)),
  );
  assert.ok(files.length > 30);
  assert.deepEqual(errorsIn(check(files)), []);
});

test('knows every command that tclsh gets from a package, and no others', () => {
  const packages = 'cmdline crc32 csv struct::list struct::queue term::ansi::send textutil'.split(' ');
  const requires = packages.map((name) => `package require ${name}\n`).join('');
  const lister = `
    proc commandsIn {namespace} {
      concat [info commands \${namespace}::*] {*}[lmap child [namespace children $namespace] {commandsIn $child}]
    }
    foreach namespace {cmdline crc csv struct term textutil} {puts [join [commandsIn ::$namespace] \\n]}`;
  const commands = tclsh([], { input: requires + lister }).stdout.match(/^[\w:]+$/gm);
  assert.ok(commands.length > 300);
  const file = join(scratchFolder(), 'user.tcl');
  writeFileSync(file, `${requires}${commands.map((name) => `${name} {*}$argv\n`).join('')}`);
  assert.deepEqual(errorsIn(check([file])), []);

  writeFileSync(file, 'package require csv\ncsv::splat a\ncsv::join\n');
  const [misspelt, short] = errorsIn(check([file]));
  assert.match(misspelt, /:2: .*did you mean "::csv::split"/);
  assert.match(short, /:3: .*wrong # args/);
});
