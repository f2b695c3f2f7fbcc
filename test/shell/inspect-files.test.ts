import assert from 'node:assert/strict';
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { rootCertificates } from 'node:tls';
import fc from 'fast-check';
import { createSession, ScriptError } from '../../src/index';
import { pkish, scratchFolder } from '../support/run';

const cwd = scratchFolder();
const setUp = `
  set key [pki::ec::generate]
  set pem [pki::x509::issue $key -names www.example.com]
  pki::save cert.pem $pem
  pki::save site.p12 [pki::pkcs::create_p12 $key [list [pki::x509::parse_cert $pem]] secret]
  pki::save junk.txt hello`;
assert.equal(pkish(['-e', setUp], { cwd }).stderr, '');

/** With no terminal, so that a password is read from the input. */
const inspect = (args, input = '') => pkish(['--inspect', ...args], { cwd, input, detached: true });

test('--inspect prints what ::pki::inspect returns', () => {
  const pem = readFileSync(join(cwd, 'cert.pem'), 'utf8');
  const { stdout } = pkish(['-e', `pki::inspect {${pem}}`]);
  assert.match(stdout, /DNS:www.example.com/);
  assert.equal(inspect(['cert.pem']).stdout, stdout);
  assert.equal(inspect(['-'], pem).stdout, stdout);
});

test('--json gives one array for all the files', () => {
  const items = JSON.parse(inspect(['cert.pem', 'site.p12', '--json'], 'secret\n').stdout);
  assert.deepEqual(
    items.map(({ file, kind, signedBy }) => [file, kind, signedBy]),
    [
      ['cert.pem', 'certificate', 0],
      ['site.p12', 'private key', undefined],
      ['site.p12', 'certificate', 2],
    ],
  );
});

test('a file that fails is named, and does not stop the rest', () => {
  const { status, stdout, stderr } = inspect(['missing.pem', 'junk.txt', 'site.p12', 'cert.pem'], 'wrong\n');
  assert.equal(status, 1);
  assert.match(stdout, /^==> cert.pem <==\nCertificate\n/);
  assert.match(stderr, /^pkish: .*missing.pem.*\npkish: .*junk.txt.*\npkish: site.p12: .*password.*\n$/);
  assert.match(inspect(['site.p12']).stderr, /no password was given/);
});

test("Node's roots are described as Node describes them", () => {
  const items = JSON.parse(inspect(['-', '--json'], rootCertificates.join('\n')).stdout);
  assert.deepEqual(
    items.map(({ sha256, notAfter, isCa }) => [sha256, Date.parse(notAfter), isCa]),
    rootCertificates
      .map((pem) => new X509Certificate(pem))
      .map(({ fingerprint256, validTo, ca }) => [
        fingerprint256.replaceAll(':', '').toLowerCase(),
        Date.parse(validTo),
        ca,
      ]),
  );
});

test('a damaged certificate gives a safe view or a typed error', () => {
  const session = createSession();
  const originals = rootCertificates.slice(0, 20).map((pem) => new X509Certificate(pem).raw);
  const check = (original, changes, command) => {
    const bytes = Buffer.from(original);
    for (const [position, byte] of changes) bytes[position % bytes.length] = byte;
    session.setVariable('der', bytes);
    try {
      assert.doesNotMatch(session.evaluate(`pki::${command} $der`), /[\0-\t\v-\x1f\x7f-\x9f]/);
    } catch (error) {
      if (!(error instanceof ScriptError && error.errorCode[0] === 'PKI')) throw error;
    }
  };
  const changes = fc.array(fc.tuple(fc.nat(2000), fc.nat(255)), { minLength: 1, maxLength: 3 });
  fc.assert(fc.property(fc.constantFrom(...originals), changes, fc.constantFrom('inspect', 'asn1'), check), {
    seed: 6,
    numRuns: 600,
  });
});
