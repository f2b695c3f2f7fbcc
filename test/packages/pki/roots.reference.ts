// Every root of Debian's ca-certificates package, against tcllib and OpenSSL.

import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Workspace } from '../../support/pki-workspace';

const FOLDER = '/usr/share/ca-certificates/mozilla';
const files = readdirSync(FOLDER).map((name) => join(FOLDER, name));

const workspace = new Workspace();
workspace.write('files', files.join('\n'));

/** A script that runs `body` with each root in `$cert`, and prints one line for each. */
function forEachRoot(body: string): string {
  return `
    foreach file [split [encoding convertfrom utf-8 [slurp files]] \\n] {
      puts [if {[catch {::pki::x509::parse_cert [slurp $file]} cert]} {list unreadable} else {${body}}]
    }`;
}

test("each dict is tcllib's, but for the corrections", () => {
  const script = forEachRoot(`
    # Dates from 2038 and the bits of keyUsage are corrected, and are compared with OpenSSL below.
    dict set cert notAfter [clock format [dict get $cert notAfter] -format %y%m%d%H%M%S -gmt 1]
    if {[dict exists $cert extensions keyUsage]} {
      dict set cert extensions keyUsage [lindex [dict get $cert extensions keyUsage] 0]
    }
    set cert`);
  const ours = workspace.pkish(script).split('\n');
  const theirs = workspace.tclsh(script).split('\n');
  assert.equal(ours.length, files.length);
  assert.ok(theirs.filter((line) => line !== 'unreadable').length > files.length * 0.9);
  for (const [index, file] of files.entries()) {
    assert.notEqual(ours[index], 'unreadable', file);
    if (theirs[index] !== 'unreadable') assert.equal(ours[index], theirs[index], file);
  }
});

const USAGE_NAMES: Record<string, string> = {
  'Digital Signature': 'digitalSignature',
  'Non Repudiation': 'nonRepudiation',
  'Key Encipherment': 'keyEncipherment',
  'Data Encipherment': 'dataEncipherment',
  'Key Agreement': 'keyAgreement',
  'Certificate Sign': 'keyCertSign',
  'CRL Sign': 'cRLSign',
};

test("dates and key usage are OpenSSL's, and each root in date verifies as its own anchor", () => {
  const ours = workspace.pkish(
    forEachRoot(`
      set usage [expr {[dict exists $cert extensions keyUsage] ? [dict get $cert extensions keyUsage] : {}}]
      list [dict get $cert notBefore] [dict get $cert notAfter] [::pki::x509::verify_cert $cert [list $cert]] \\
        {*}[lrange [lindex $usage 1] 1 end]`),
  );
  const expected = files.map((file) => {
    const [from, to, , usages] = workspace.openssl('x509 -noout -dates -ext keyUsage -in', file).split('\n');
    const [notBefore, notAfter] = [from, to].map((line) => Date.parse(line.split('=')[1]) / 1000);
    const isInDate = notBefore <= Date.now() / 1000 && Date.now() / 1000 <= notAfter;
    const names = usages?.split(',').map((usage) => USAGE_NAMES[usage.trim()]) ?? [];
    return [notBefore, notAfter, isInDate, ...names].join(' ');
  });
  assert.deepEqual(ours.split('\n'), expected);
});
