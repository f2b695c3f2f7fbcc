import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pkish, scratchFolder, tclsh } from '../support/run';

// Pure-Tcl code that others wrote, loaded unmodified from where tclsh finds it.

const folder = scratchFolder();
const ask = (script) => tclsh([], { input: `puts -nonewline [${script}]` }).stdout;
const env = { TCLLIBPATH: ask('set auto_path'), TCL8_6_TM_PATH: ask('join [tcl::tm::path list] :') };

function sameInBoth(name, script) {
  const file = join(folder, `${name}.tcl`);
  writeFileSync(file, script);
  const [expected, actual] = [tclsh([file], { cwd: folder }), pkish([file], { cwd: folder, env })];
  assert.deepEqual([expected.status, expected.stderr], [0, '']);
  assert.deepEqual([actual.stderr, actual.stdout, actual.status], ['', expected.stdout, 0]);
  return actual.stdout;
}

const SCRIPTS = {
  csv: String.raw`
    puts [csv::split {a,"b ""c"", d",,e}]
    puts [csv::split -alternate {"";x} {;}]
    puts [csv::joinlist {{1 {a b} "x,y"} {\" {} é}}]
    puts [csv::iscomplete {"open}]`,
  cmdline: `
    set options {{v "verbose"} {out.arg a.pem "output file"}}
    set words {-v -out b.pem -- -rest}
    puts [list [cmdline::getoptions words $options] $words]
    set words {-nope}
    puts [list [catch {cmdline::getoptions words $options} message] $message $errorCode]
    set words {-n 12}
    puts [cmdline::typedGetoptions words {{n.integer 1 "count"}}]`,
  textutil: String.raw`
    set text "Keys and certificates are plain dicts, so a script can look inside them and change them."
    puts [textutil::adjust $text -length 30 -justify plain]
    puts [textutil::splitx "a1b22c" {(\d+)}]
    puts [list [textutil::cap word] [textutil::trimleft "  a\n  b"] [textutil::untabify2 "a\tb"]]
    puts [list [textutil::undent "  a\n    b"] [textutil::longestCommonPrefix abcd abxy] [textutil::splitn abcde 2]]`,
  ip: `
    puts [list [ip::version ::1] [ip::normalize 192.168/16] [ip::contract 2001:0db8:0:0:0:0:0:1] [ip::mask 10/8]]
    puts [list [ip::equal 10.1.0.0/16 10.1.2.3/16] [ip::type 192.168.1.1] [ip::toInteger 1.2.3.4] [ip::is 4 1.2.3.256]]
    puts [list [ip::broadcastAddress 10.1.0.0/20] [ip::isOverlap 10.0.0.0/8 10.2.0.0/16] [ip::collapse {1.0.0.0/24 1.0.1.0/24}]]`,
  crc32: String.raw`
    puts [list [crc::crc32 "Hello, World!"] [crc::crc32 -format %08X [string repeat \xff\x00 5000]]]
    puts [crc::crc32 -file [info script]]`,
};

for (const [name, script] of Object.entries(SCRIPTS)) {
  test(`tcllib's ${name}`, () => sameInBoth(name, `puts [package require ${name}]\n${script}`));
}

test("tcllib's ip needs no more of Tcl than its own folder", () => {
  const script = 'package require ip; list [package present msgcat] [ip::normalize 10/8]';
  assert.equal(pkish(['-e', script], { env: { TCLLIBPATH: env.TCLLIBPATH } }).stdout, '1.5 10.0.0.0/8\n');
  assert.equal(pkish(['-e', script], { env }).stdout, `${ask('package require msgcat')} 10.0.0.0/8\n`);
});

test('tcltest runs a test file', () => {
  const output = sameInBoth(
    'tcltest',
    String.raw`
      package require tcltest 2.5
      namespace import ::tcltest::*
      testConstraint never 0
      test old-1 {the old form} {expr {1 + 1}} 2
      test new-1 {setup and output} -setup {set f [makeFile data in.txt]} -body {
          puts [viewFile in.txt]
      } -cleanup {removeFile in.txt} -output "data\n"
      test new-2 {an error} -body {error boom} -returnCodes error -match glob -result b*
      test new-3 {skipped} -constraints never -body {exit 1}
      test new-4 {fails} -body {list a} -result b
      cleanupTests`,
  );
  assert.match(output, /Total\t5\tPassed\t3\tSkipped\t1\tFailed\t1/);
});
