import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pkish, root, scratchFolder, tclsh } from '../support/run';

// Pure-Tcl code that others wrote, loaded unmodified from the system's folders.

const folder = scratchFolder();
const ask = (script) => tclsh([], { input: `puts -nonewline [${script}]` }).stdout;

function sameInBoth(name, script) {
  const file = join(folder, `${name}.tcl`);
  writeFileSync(file, script);
  const [expected, actual] = [tclsh([file], { cwd: folder }), pkish([file], { cwd: folder })];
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
  snit: `
    snit::type store {
      option -limit -default 2 -type {snit::integer -min 1}
      typevariable made 0
      variable items {}
      constructor {args} {incr made; $self configurelist $args}
      destructor {puts "bye $self"}
      typemethod made {} {return $made}
      method {item add} {item} {if {[llength $items] >= $options(-limit)} {error full}; lappend items $item}
    }
    snit::type front {
      component inner
      delegate method * to inner
      delegate option -limit to inner
      constructor {} {install inner using store %AUTO%}
    }
    front f
    f configure -limit 1
    puts [list [f item add a] [catch {f item add b} message] $message [store made] [f cget -limit]]
    puts [list [catch {store s -limit 0} message] $message [lsort [[store t] info methods]]]
    t destroy`,
  mime: String.raw`
    set text [mime::initialize -canonical text/plain -param {charset utf-8} -string "Hello\nworld"]
    set data [mime::initialize -canonical application/pkix-cert -encoding base64 -string [string repeat \x30\x82 99]]
    puts [regsub -all {Content-ID: \S+} [mime::buildmessage $text][mime::buildmessage $data] {}]
    set parts "--cut\nContent-Type: text/plain\n\nHello\n--cut\nContent-Transfer-Encoding: base64\n\nMII=\n--cut--\n"
    set parsed [mime::initialize -string "Content-Type: multipart/mixed; boundary=cut\n\n$parts"]
    foreach part [mime::getproperty $parsed parts] {
      puts [list [mime::getproperty $part content] [binary encode hex [mime::getbody $part]]]
    }
    puts [mime::parseaddress {Test User <user@example.com>}]
    puts [encoding convertto utf-8 [mime::field_decode {=?iso-8859-1?Q?caf=E9?=}]]`,
  'struct::disjointset': `
    struct::disjointset sets
    foreach part {{a b} {c} {d e}} {sets add-partition $part}
    sets merge a d
    puts [list [sets num-partitions] [sets equal b e] [lsort [lmap part [sets partitions] {lsort $part}]]]
    puts [list [catch {sets add-partition a} message] $message]
    sets destroy`,
  'tcl::chan::memchan': `
    foreach name {chan::string chan::fifo chan::variable chan::cat transform::hex transform::rot} {package require tcl::$name}
    set memory [tcl::chan::memchan]
    puts $memory "one\ntwo"
    seek $memory 2
    puts [list [gets $memory] [tell $memory] [read [tcl::chan::cat $memory [tcl::chan::string three]]]]
    set queue [tcl::chan::fifo]
    fileevent $queue readable {set line [gets $queue]}
    puts $queue waiting
    flush $queue
    vwait line
    set written {}
    set sink [tcl::chan::variable ::written]
    tcl::transform::hex $sink
    tcl::transform::rot $sink 13
    puts -nonewline $sink $line
    close $sink
    puts $written`,
  crc32: String.raw`
    puts [list [crc::crc32 "Hello, World!"] [crc::crc32 -format %08X [string repeat \xff\x00 5000]]]
    puts [crc::crc32 -file [info script]]`,
};

for (const [name, script] of Object.entries(SCRIPTS)) {
  test(`tcllib's ${name}`, () => sameInBoth(name, `puts [package require ${name}]\n${script}`));
}

test('at least 97% of the packages of tcllib that load in tclsh load here', (context) => {
  const names = ask(`
    catch {package require no-such-package}
    lmap name [package names] {
      set version [lindex [package versions $name] 0]
      if {$version ne "" && [string match *tcllib* [package ifneeded $name $version]]} {set name} continue
    }`).split(' ');
  const loadedBy = (shell) => {
    const { stdout } = shell([join(root, 'test/tcl/load-tcllib.tcl'), ...names], { cwd: folder, timeout: 900_000 });
    return [...stdout.matchAll(/^package (\S+) ok$/gm)].map(([, name]) => name);
  };
  const [expected, actual] = [loadedBy(tclsh), loadedBy(pkish)];
  const missing = expected.filter((name) => !actual.includes(name));
  context.diagnostic(`${expected.length - missing.length} of ${expected.length}; missing: ${missing.join(' ')}`);
  assert.ok(expected.length > 300);
  assert.ok(missing.length <= 0.03 * expected.length, missing.join(' '));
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
