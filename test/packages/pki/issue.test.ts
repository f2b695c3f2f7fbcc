import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { createSession } from '../../../src/index';

const session = createSession();
session.evaluate(`
  set caKey [pki::ec::generate]
  set key [pki::ec::generate]

  # Whether the certificate serves for each of some hosts and purposes, and as the CA of a leaf or of another CA.
  proc powers {cert ca} {
    set powers [lmap host {a.corp.test b.corp.test a.other.test alice} {pki::x509::verify_cert $cert $ca -host $host}]
    foreach purpose {serverAuth clientAuth codeSigning} {lappend powers [pki::x509::verify_cert $cert $ca -purpose $purpose]}
    foreach depth {0 1 2} {lappend powers [pki::x509::validate_cert $cert -sign_cert ANY $depth]}
    foreach host {x.a.corp.test x.b.corp.test} {
      set below [pki::x509::issue $::caKey -ca [list $cert $::key] -names $host -force 1]
      lappend powers [pki::x509::verify_cert $below $ca $cert]
    }
    return $powers
  }
`);

const options = (choices) =>
  fc
    .record(Object.fromEntries(Object.entries(choices).map(([name, values]) => [name, fc.constantFrom(...values)])), {
      requiredKeys: [],
    })
    .map((chosen) => Object.entries(chosen).flat());

const LIMITS = [
  'nameConstraints {1 permittedSubtrees DNS:corp.test}',
  'nameConstraints {1 excludedSubtrees DNS:b.corp.test}',
  'extKeyUsage {0 clientAuth}',
  'policyConstraints {1 requireExplicitPolicy 0}',
  'keyUsage {1 digitalSignature}',
  'certificatePolicies {0 1.2.3}',
];
const cas = options({
  '-extensions': LIMITS,
  '-depth': [0, 1],
  '-days': [1, 400],
  '-not_before': ['2001-01-01', ...Array(4).fill(Math.floor(Date.now() / 1000) - 3600)],
});
const orders = options({
  '-names': ['a.corp.test', '*.corp.test', 'a.other.test 192.0.2.1', 'a@corp.test', '*.test'],
  '-profile': ['server', 'client', 'peer', 'ca'],
  '-days': [1, 800],
  '-extensions': LIMITS,
});

test('what issue returns is valid for its own names and purposes, and renewal never widens it', () => {
  let issued = 0;
  const property = fc.property(cas, orders, (caOptions, order) => {
    session.setVariable('caOptions', caOptions);
    session.setVariable('order', order);
    const outcome = session.evaluate(`
      set ca [list [pki::x509::issue $caKey -subject CN=CA -profile ca -force 1 {*}$caOptions] $caKey]
      try {set cert [pki::x509::issue $key -ca $ca -subject CN=alice {*}$order]; list issued} trap {PKI CERT INVALID} {} {}`);
    if (outcome !== 'issued') return;
    issued++;
    const verdicts = session.evaluate(`
      set extensions [dict merge {subjectAltName {0 {}} extKeyUsage {0 {}}} [pki::get certificate $cert extensions]]
      set verdicts [pki::x509::verify_cert $cert $ca]
      if {![lindex [dict get $extensions basicConstraints] 1 0]} {
        foreach purpose [lindex [dict get $extensions extKeyUsage] 1] {
          lappend verdicts [pki::x509::verify_cert $cert $ca -purpose $purpose]
        }
        foreach {kind name} [lindex [dict get $extensions subjectAltName] 1] {
          if {$kind ne "rfc822Name"} {lappend verdicts [pki::x509::verify_cert $cert $ca -host [string map {* w} $name]]}
        }
      }
      lsort -unique $verdicts`);
    assert.equal(verdicts, 'true');
    assert.equal(session.evaluate('powers [pki::x509::issue $cert -ca $ca] $ca'), session.evaluate('powers $cert $ca'));
  });
  fc.assert(property, { seed: 14, numRuns: 300 });
  assert.ok(issued > 50, `only ${issued} were issued`);
});
