/** Random input to the built-in packages, under pkish and under tclsh with tcllib. */

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { pkish, scratchFolder, tclsh } from '../support/run';

const PRELUDE = `
  foreach name {aes asn base64 des json json::write math::bignum md5 sha1 sha256} {package require $name}
  namespace path {::asn ::math::bignum}
  proc show {script} {puts "[catch {uplevel #0 $script} result] [binary encode hex [encoding convertto utf-8 $result]]"}
`;

/** A Tcl word for any text. */
const word = (text) => `"${text.replace(/[^\w]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`;
const bytes = (minLength, maxLength = minLength) =>
  fc.uint8Array({ minLength, maxLength, size: 'max' }).map((array) => word(Buffer.from(array).toString('latin1')));
const oneOf = (words) => fc.constantFrom(...words.split(' '));
const bignum = (min = -(2n ** 200n), max = 2n ** 200n) => fc.bigInt({ min, max }).map((n) => `[fromstr ${n}]`);

/** Scripts from a template whose holes are arbitraries. */
const script = (texts, ...holes) => fc.tuple(...holes).map((values) => String.raw({ raw: texts }, ...values));

const jsonTokens = fc.array(oneOf('{ } [ ] [ : , , "a" "a": "\\n" 1 -2.5e3 null'), { maxLength: 7 });
const direction = oneOf('encrypt decrypt');

const SCRIPTS = {
  digests: script`${oneOf('md5::md5 sha1::sha1 sha2::sha224 sha2::sha256')} -hex -- ${bytes(0, 200)}`,
  hmac: script`${oneOf('md5 sha1 sha2')}::hmac -key ${bytes(1, 100)} -- ${bytes(0, 100)}`,
  base64: script`set text [base64::encode -maxlen ${fc.nat(80)} ${bytes(0, 200)}]; list $text [base64::decode $text]`,
  aes: script`aes::aes -mode ${oneOf('ecb cbc')} -dir ${direction} -key ${fc.oneof(bytes(16), bytes(24), bytes(32))} -iv ${bytes(16)} -- ${bytes(0, 70)}`,
  des: script`DES::des -weak -mode ${oneOf('ecb cbc cfb ofb')} -dir ${direction} -key ${fc.oneof(bytes(8), bytes(24))} -iv ${bytes(8)} -- ${bytes(0, 40)}`,
  arithmetic: script`tostr [${oneOf('add sub mul div rem bitand bitor bitxor')} ${bignum()} ${bignum()}] ${fc.integer({ min: 2, max: 36 })}`,
  powers: script`powm [sqrt ${bignum(0n, 2n ** 48n)}] ${bignum(1n, 2n ** 10n)} ${bignum(2n, 2n ** 48n)}`,
  integers: script`set data [set der [asnBigInteger ${bignum()}]]; asnGetBigInteger data n; list $der $n`,
  strings: script`set data [set der [asnString ${fc.string().map(word)}]]; asnGetString data text type; list $der $text $type`,
  json: script`json::json2dict ${fc.json().map(word)}`,
  'malformed json': script`json::many-json2dict ${jsonTokens.map((tokens) => word(tokens.join(' ')))}`,
  'json::write': script`json::write object-strings ${bytes(0, 9)} ${bytes(0, 9)} ${bytes(0, 9)} ${bytes(0, 9)}`,
};

const folder = scratchFolder();

for (const [name, scripts] of Object.entries(SCRIPTS)) {
  test(`${name}: as in tcllib`, () => {
    const samples = fc.sample(scripts, { seed: 121, numRuns: 200 });
    const file = join(folder, 'samples.tcl');
    writeFileSync(file, PRELUDE + samples.map((sample) => `show {${sample}}\n`).join(''));
    const [actual, expected] = [pkish([file]), tclsh([file])].map(({ stdout }) => stdout.trimEnd().split('\n'));
    assert.equal(expected.length, samples.length);
    assert.ok(expected.some((line) => line.startsWith('0 ')));
    for (const [index, sample] of samples.entries()) assert.equal(actual[index], expected[index], sample);
  });
}
