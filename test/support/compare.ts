import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatList } from '#tcl/values/list';
import { pkish, scratchFolder, tclsh } from './run';

const DIFFERENCES_SHOWN = 40;

/** Reads a script from each line and prints its outcome on one line, in hex so that any character survives. */
const DRIVER = `
proc outcome {script} {
    set code [catch {apply [list {} $script]} result options]
    if {$code == 1 && $::withErrorCode} {append result " | " [dict get $options -errorcode]}
    return "$code $result"
}
lassign $argv file withErrorCode
set cases [open $file]
while {[gets $cases line] >= 0} {
    set script [encoding convertfrom unicode [binary decode hex $line]]
    puts [binary encode hex [encoding convertto unicode [outcome $script]]]
}
`;

/**
 * Runs each script as the body of a lambda under tclsh and under pkish, compiled and not, and fails if any code or result
 * differs. With `errorCode`, the errorCode of each failure must agree too.
 */
export function assertSameAsTclsh(scripts: string[], { errorCode = false } = {}) {
  assert.ok(scripts.length > 0, 'no scripts to compare');
  const folder = scratchFolder();
  const [driver, cases] = [join(folder, 'driver.tcl'), join(folder, 'cases.txt')];
  writeFileSync(driver, DRIVER);
  writeFileSync(cases, scripts.map((script) => `${Buffer.from(script, 'utf16le').toString('hex')}\n`).join(''));

  const outcomesUnder = (shell, env = {}) => {
    const { stdout, stderr, status } = shell([driver, cases, errorCode ? '1' : '0'], { env });
    const lines = stdout.split('\n').slice(0, -1);
    assert.equal(status, 0, `${shell.name} stopped at or after: ${scripts[lines.length]}\n${stderr}`);
    assert.equal(lines.length, scripts.length);
    return lines.map((line) => JSON.stringify(Buffer.from(line, 'hex').toString('utf16le')));
  };
  const expected = outcomesUnder(tclsh);
  for (const env of [{}, { PKISH_COMPILE_AFTER: '0' }]) {
    const actual = outcomesUnder(pkish, env);
    const differences = scripts.flatMap((script, i) =>
      expected[i] === actual[i] ? [] : [`${script}\n  tclsh: ${expected[i]}\n  pkish: ${actual[i]}`],
    );
    const shown = differences.slice(0, DIFFERENCES_SHOWN).join('\n');
    assert.ok(differences.length === 0, `${differences.length} of ${scripts.length} scripts differ:\n${shown}`);
  }
}

/** Each call is the words of one command. */
export function assertSameCalls(calls: string[][]) {
  assertSameAsTclsh(calls.map(formatList), { errorCode: true });
}
