import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pkish, pkishCommand, run, scratchFolder } from './support/run';

const cwd = scratchFolder();
const env = { NODE_OPTIONS: '--max-old-space-size=1024' };

function codeOf(script) {
  const { stdout, stderr } = pkish(['-e', `try {${script}; list ok} on error {} {set errorCode}`], { cwd, env });
  return stdout.trim() || stderr;
}

test('an input of too many parts is refused within a heap of 1 GB', () => {
  const tiny = '"\\x30\\x84[binary format I 6000000][string repeat \\x05\\x00 3000000]"';
  assert.equal(codeOf(`pki::asn1 ${tiny}`), 'PKI INPUT TOO_LARGE');
  const pem = pkish(['-e', 'pki::x509::issue [pki::ec::generate] -names a.test']).stdout;
  writeFileSync(join(cwd, 'many.pem'), pem.repeat(100_000));
  assert.equal(codeOf('pki::load many.pem'), 'PKI INPUT TOO_LARGE');
  writeFileSync(join(cwd, 'many.jwk'), `{"kty": "RSA", "junk": [${'{},'.repeat(20_000_000)} 1]}`);
  assert.equal(codeOf('pki::load many.jwk'), 'PKI INPUT TOO_LARGE');
});

test('an endless script is refused', () => {
  assert.match(pkish(['/dev/zero'], { env }).stderr, /^file "\/dev\/zero" is over the limit of 128 MiB for a script/);
  const { status, stderr } = run(['sh', '-c', 'yes "{ $(seq -s " " 99)" | "$@"', 'sh', ...pkishCommand], { env });
  assert.deepEqual([status, /over the limit of 128 MiB/.test(stderr)], [1, true]);
});
