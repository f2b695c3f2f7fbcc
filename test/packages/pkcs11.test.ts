// What needs no token. The reference tests have the rest.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { holdsSecret } from '#shell/analysis/secrets';
import { startInterp } from '#shell/session/start';
import { withoutKoffi } from '../support/needs';
import { pkish } from '../support/run';

test('without koffi, the package says what to install, and pki still works', () => {
  const script =
    'catch {package require pki::pkcs11} message; puts $message; string length [pki::sign a [pki::rsa::generate 512]]';
  assert.match(
    pkish(['-e', script], { env: withoutKoffi }).stdout,
    /needs the npm package koffi.*npm install.*\n64\n$/,
  );
});

test('a PIN is a secret, even before the package is loaded', () => {
  const interp = startInterp({}, 'pkish', []);
  const secret = [
    'pki::pkcs11::login $h $s 1234',
    'pki::pkcs11::setpin $h $s $old 1234',
    'set pin 1234',
    'set userPin 1234',
  ];
  const harmless = ['pki::pkcs11::login $h 0 $pin', 'pki::pkcs11::listcerts pkcsmod0 0', 'set spin 1234'];
  for (const setup of ['', 'catch {package require pki::pkcs11}']) {
    interp.eval(setup);
    assert.deepEqual(
      [...secret, ...harmless].filter((entry) => holdsSecret(interp, entry)),
      secret,
    );
  }
});

test('a trace does not show a PIN', () => {
  const { stderr } = pkish(['-e', 'package require pki::pkcs11; pki::pkcs11::login pkcsmod0 0 271828']);
  assert.notEqual(stderr, '');
  assert.doesNotMatch(stderr, /271828/);
});
