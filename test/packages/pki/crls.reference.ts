// CRLs pass both ways between pkish and openssl.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Workspace } from '../../support/pki-workspace';

const KEYS = { RSA: 'rsa:2048', ECDSA: 'ec -pkeyopt ec_paramgen_curve:P-384', Ed25519: 'ed25519' };

const PRELUDE = `
  foreach name {ca good bad} { set $name [::pki::x509::parse_cert [slurp $name.pem]] }
  proc reasons {file} {
    set crls [list [::pki::x509::parse_crl [slurp $file]]]
    lmap cert [list $::good $::bad] { dict get [::pki::x509::explain_cert $cert [list $::ca] -crls $crls] reason }
  }
`;

function caWithTwoCertificates(keyType) {
  const space = new Workspace();
  space.openssl(`req -x509 -newkey ${keyType} -nodes -keyout ca.key -out ca.pem -subj /O=Ünion/CN=CA -utf8`);
  for (const name of ['good', 'bad']) {
    space.openssl(`req -newkey ed25519 -nodes -keyout ${name}.key -out ${name}.csr -subj /CN=${name}`);
    space.openssl(`x509 -req -in ${name}.csr -CA ca.pem -CAkey ca.key -out ${name}.pem`);
  }
  return space;
}

for (const [title, keyType] of Object.entries(KEYS)) {
  test(`openssl accepts our CRLs: ${title}`, () => {
    const space = caWithTwoCertificates(keyType);
    space.pkish(`${PRELUDE}
      set signer [dict merge $ca [::pki::pkcs::parse_key [slurp ca.key]]]
      spill empty.crl [::pki::x509::create_crl $signer {} -algo ${title === 'RSA' ? 'sha256-pss' : 'sha512'}]
      spill full.crl [::pki::x509::create_crl $signer [list 1 [dict replace $bad reason superseded invalidityDate 0]]]
    `);
    const verify = (crl, name) => space.openssl(`verify -crl_check -CAfile ca.pem -CRLfile ${crl}.crl ${name}.pem`);
    assert.equal(verify('empty', 'bad'), 'bad.pem: OK');
    assert.equal(verify('full', 'good'), 'good.pem: OK');
    assert.throws(() => verify('full', 'bad'), /certificate revoked/);
    assert.match(
      space.openssl('crl -in full.crl -noout -text'),
      /Superseded\s+Invalidity Date:\s+Jan {2}1 00:00:00 1970/,
    );
  });

  test(`we obey openssl's CRLs, of both versions: ${title}`, () => {
    const space = caWithTwoCertificates(keyType);
    const config = '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=default\ndefault_crl_days=1\n';
    const ca = (words) => space.openssl(`ca -config ca.cnf -cert ca.pem -keyfile ca.key ${words}`);
    space.write('index', '');
    space.write('ca.cnf', config);
    ca('-revoke bad.pem');
    ca('-gencrl -out 1.crl');
    space.write('number', '0A\n');
    space.write('ca.cnf', `${config}crlnumber=number\n[more]\nissuingDistributionPoint=critical,onlyuser:TRUE\n`);
    ca('-gencrl -crlexts more -out 2.pem');
    space.openssl('crl -in 2.pem -outform der -out 2.crl');
    const output = space.pkish(`${PRELUDE}
      foreach file {1.crl 2.crl} {
        set crl [::pki::x509::parse_crl [slurp $file]]
        puts [list [dict get $crl version] {*}[reasons $file] {*}[dict get $crl extensions]]
      }
    `);
    assert.equal(
      output,
      '1 ok revoked\n2 ok revoked issuingDistributionPoint {1 {onlyContainsUserCerts 1}} cRLNumber {0 10}',
    );
  });
}
