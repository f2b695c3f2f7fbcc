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

/** For each error that lint finds in a root, what OpenSSL's text of that root must then show. */
const EVIDENCE = {
  expired: (text) => Date.parse(/Not After : (.*)/.exec(text)[1]) < Date.now(),
  serial_not_positive: (text) => /Serial Number: 0 |\(Negative\)/.test(text),
  must_be_critical: (text) => /X509v3 Basic Constraints: *$/m.test(text),
  no_subject_key_id: (text) => !text.includes('Subject Key Identifier'),
  ca_without_key_usage: (text) => !text.includes('Certificate Sign'),
  time_format: (_, file) => /GENERALIZEDTIME +:20[0-4]/.test(workspace.openssl('asn1parse -in', file)),
};

test('every error that lint finds is really there', () => {
  const script =
    'lmap finding [::pki::x509::lint $cert] {expr {[dict get $finding severity] eq "error" ? [dict get $finding code] : [continue]}}';
  const lines = workspace.pkish(`${forEachRoot(`concat - [${script}]`)}`).split('\n');
  assert.equal(lines.length, files.length);
  lines.forEach((line, index) => {
    for (const code of line.split(' ').slice(1)) {
      assert.ok(
        EVIDENCE[code]?.(workspace.openssl('x509 -noout -text -in', files[index]), files[index]),
        `${code} in ${files[index]}`,
      );
    }
  });
});
