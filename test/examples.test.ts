import assert from 'node:assert/strict';
import { createPrivateKey, verify, X509Certificate } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pkish, root, scratchFolder } from './support/run';

/** Runs the example in `folder`, and gives its output once its exit status is as expected. */
function example(folder: string, name: string, args: string[] = [], status = 0): string {
  const result = pkish([join(root, 'examples', name), ...args], { cwd: folder });
  assert.equal(result.status, status, result.stderr);
  return result.stdout + result.stderr;
}

function folderWithServer(): string {
  const folder = scratchFolder();
  example(folder, 'self-signed.pki', ['a.test', 'b.test']);
  return folder;
}

const TESTS: Record<string, (name: string) => void> = {
  'quickstart.pki'(name) {
    const folder = scratchFolder();
    assert.deepEqual(example(folder, name).split('\n'), [
      'CA:        O=Example, CN=Example Root CA',
      'Issued:    O=Example, CN=www.example.com',
      'Trusted:   true',
      'Signature: true',
      'Tampered:  false',
      'Decrypted: meet at noon',
      '',
    ]);
    assert.deepEqual(readdirSync(folder), []);
  },

  'self-signed.pki'(name) {
    const folder = folderWithServer();
    const certificate = new X509Certificate(readFileSync(join(folder, 'a.test.crt')));
    assert.equal(certificate.checkHost('b.test'), 'b.test');
    assert.ok(certificate.checkPrivateKey(createPrivateKey(readFileSync(join(folder, 'a.test.key')))));
    assert.equal(statSync(join(folder, 'a.test.key')).mode & 0o777, 0o600);
    assert.match(example(folder, name, ['a.test'], 1), /file (already )?exists/);
  },

  'show-certs.pki'(name) {
    const output = example(folderWithServer(), name, ['a.test.key', 'a.test.crt']);
    assert.match(output, /^CN=a\.test\n {2}issuer +CN=a\.test\n/);
    assert.match(output, /\((89|90) days left\)/);
    assert.match(output, /subjectAltName +dNSName a\.test dNSName b\.test/);
  },

  'sign-file.pki'(name) {
    const folder = folderWithServer();
    const read = (file: string): Buffer => readFileSync(join(folder, file));
    writeFileSync(join(folder, 'data'), Buffer.of(0, 13, 10, 255));
    example(folder, name, ['sign', 'data', 'a.test.key']);
    assert.ok(verify('sha256', read('data'), read('a.test.crt'), read('data.sig')));
    assert.equal(example(folder, name, ['verify', 'data', 'a.test.crt']), 'data was signed by CN=a.test\n');
    writeFileSync(join(folder, 'data'), 'changed');
    assert.match(example(folder, name, ['verify', 'data', 'a.test.crt'], 1), /does not match/);
  },
};

for (const name of readdirSync(join(root, 'examples'))) {
  test(`examples/${name}`, () => {
    assert.ok(name in TESTS, 'each example needs a test');
    TESTS[name](name);
  });
}
