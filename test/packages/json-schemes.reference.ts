/** The real files of both schemes, which lie outside the repository. */

import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pkish, root } from '../support/run';

const folder = process.env.SHARED_DATA_DIR ?? join(root, '..', 'shared', 'data');
const options = { skip: !existsSync(folder) && `${folder} is absent` };

const PRELUDE = `
  package require pki::jsonchain
  package require pki::scion
  namespace path {::pki::jsonchain ::pki::scion}
  proc contents {path} {set file [open $path]; try {read $file} finally {close $file}}
  proc reason {args} {puts [dict get [{*}$args] reason]}
`;

function outputOf(script) {
  const { status, stdout, stderr } = pkish([], { cwd: folder, input: PRELUDE + script });
  assert.equal(status, 0, stderr);
  return stdout.trimEnd();
}

test("brokenchain.com's chain is good until the end of 2021", options, () => {
  const output = outputOf(`
    set chain [contents jsonchain/example_cert.json]
    set roots [list bigca.com [::pki::pkcs::parse_public_key [contents jsonchain/bigca.com.pub]]]
    foreach time {1640995199 1640995200} {reason verify brokenchain.com $chain $roots -time $time}
    reason verify brokenchain.com [string map {2021 2022} $chain] $roots -time 1640995200`);
  assert.deepEqual(output.split('\n'), ['ok', 'expired', 'bad_signature']);
});

test("ISD2's leaf verifies, but not its issuer, nor ISD1's leaf", options, () => {
  const output = outputOf(`
    set two [newest scion 2-ff00:0:212]
    reason verify_cert [dict get $two leaf] 2-ff00:0:212 [dict get $two issuer SubjectSignKey] -time 1550000000
    reason verify_chain $two 2-ff00:0:212 [contents scion/ISD2-V1.trc] -time 1550000000
    set one [newest scion 1-ff00:0:311]
    reason verify_cert [dict get $one leaf] 1-ff00:0:311 [dict get $one issuer SubjectSignKey] -time 1520000000`);
  assert.deepEqual(output.split('\n'), ['ok', 'issuer_bad_signature', 'bad_signature']);
});

test("ISD1's chain is written as SCION wrote it, also after compression", options, () => {
  const chain = 'set chain [parse_chain [contents scion/ISD1-ASff00_0_311-V1.crt]]';
  const stored = (name) => readFileSync(join(folder, 'scion', name), 'utf8').trimEnd();
  assert.equal(outputOf(`${chain}; puts [json [parse_chain [compress $chain] -compressed 1]]`), stored('noindent.crt'));
  const indented = outputOf(`${chain}; puts [json $chain -indent 1]`);
  assert.equal(indented, JSON.stringify(JSON.parse(stored('noindent.crt')), undefined, 4));
});
