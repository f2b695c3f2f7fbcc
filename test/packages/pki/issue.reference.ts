import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CHAIN_TYPES, issueChain } from '../../support/pki-chains';
import { Workspace } from '../../support/pki-workspace';

for (const types of CHAIN_TYPES) {
  test(`a chain of ${types} passes OpenSSL's strict checks`, () => {
    const workspace = issueChain(types);
    const verify = 'verify -x509_strict -check_ss_sig -auth_level 2 -CAfile root.crt -untrusted middle.crt';
    const server = '-purpose sslserver -verify_hostname xn--bcher-kva.test -verify_ip 127.0.0.1 server.crt';
    assert.equal(workspace.openssl(`${verify} ${server}`), 'server.crt: OK');
    assert.equal(
      workspace.openssl(`${verify} -purpose sslclient -verify_email alice@a.test client.crt`),
      'client.crt: OK',
    );
  });
}

const PURPOSES = { server: ['sslserver'], client: ['sslclient'], peer: ['sslserver', 'sslclient'] };
const PURPOSE_OIDS = { sslserver: '1.3.6.1.5.5.7.3.1', sslclient: '1.3.6.1.5.5.7.3.2' };

const workspace = new Workspace();
workspace.pkish(`
  proc keep {name key args} {
    ::pki::save $name.crt [set cert [::pki::x509::issue $key {*}$args]]
    list $cert $key
  }
  set root [keep root [::pki::rsa::generate 2048] -subject /C=FR/O=Acme/CN=Root -profile ca -extensions {subjectKeyIdentifier {0 01}}]
  set middle [keep middle [::pki::ec::generate] -ca $root -subject CN=Middle -profile ca -depth 0 \\
    -extensions {subjectKeyIdentifier {0 02} nameConstraints {1 permittedSubtrees DNS:a.test}}]
  keep new-root $root
  keep new-middle $middle -ca $root
  foreach profile {server client peer} {
    set leaf [keep $profile [::pki::ec::generate] -ca $middle -profile $profile -names www.a.test \\
      -extensions {subjectAltName {0 otherName {1.3.6.1.4.1.311.20.2.3 0c03754078}}}]
    keep new-$profile $leaf -ca $middle
  }
  set cas [::pki::all certificate [list $root $middle]]
  foreach {name options} {modern {} legacy {-legacy 1}} {
    ::pki::save $name.p12 [::pki::pkcs::create_p12 $leaf $cas secret -alias site {*}$options]
    ::pki::save $name-trust.p12 [::pki::pkcs::create_p12 {} [list $cas [slurp new-root.crt]] secret {*}$options]
  }`);

for (const [profile, purposes] of Object.entries(PURPOSES)) {
  test(`OpenSSL and GnuTLS accept a ${profile}, renewed or not, under CAs that are renewed or not`, () => {
    for (const [leaf, cas] of [
      ['', ''],
      ['new-', ''],
      ['', 'new-'],
      ['new-', 'new-'],
    ]) {
      const file = `${leaf}${profile}.crt`;
      workspace.write('chain.pem', Buffer.concat([workspace.read(file), workspace.read(`${cas}middle.crt`)]));
      for (const purpose of purposes) {
        const trust = `-CAfile ${cas}root.crt -untrusted ${cas}middle.crt`;
        assert.equal(
          workspace.openssl(`verify -x509_strict ${trust} -purpose ${purpose} -verify_hostname www.a.test ${file}`),
          `${file}: OK`,
        );
        const verify = `certtool --verify --load-ca-certificate ${cas}root.crt --infile chain.pem --verify-hostname www.a.test`;
        assert.match(
          workspace.program(`${verify} --verify-purpose ${PURPOSE_OIDS[purpose]}`),
          /Verified\. The certificate is trusted\.\s*$/,
        );
      }
    }
    assert.match(workspace.openssl(`x509 -in ${profile}.crt -noout -ext subjectAltName`), /UPN::u@x/);
  });
}

for (const name of ['modern', 'legacy']) {
  test(`openssl and keytool read the ${name} containers`, () => {
    const subjects = (file) =>
      workspace.openssl(`pkcs12 -in ${file} -passin pass:secret -nodes`).match(/(?<=^subject=.*CN ?= ?)\S+/gm);
    const list = (file) =>
      workspace
        .program(`keytool -list -v -keystore ${file} -storepass secret`)
        .match(/(?<=^(?:Alias name|Entry type|Certificate chain length): ).*/gm);
    assert.deepEqual(subjects(`${name}.p12`), ['www.a.test', 'Middle', 'Root']);
    assert.deepEqual(list(`${name}.p12`), ['site', 'PrivateKeyEntry', '3']);
    assert.deepEqual(subjects(`${name}-trust.p12`), ['Root', 'Middle', 'Root']);
    assert.deepEqual(list(`${name}-trust.p12`).sort(), [
      'middle',
      'root',
      'root-3',
      ...Array(3).fill('trustedCertEntry'),
    ]);
    assert.equal(/3DES/.test(workspace.pkish(`puts [::pki::asn1 [slurp ${name}.p12]]`)), name === 'legacy');
  });
}

test('openssl ca accepts a request under a match policy', () => {
  workspace.openssl('req -x509 -newkey ed25519 -nodes -keyout ca.key -out ca.crt -subj /C=FR/ST=Var/O=Acme/CN=CA');
  workspace.write('index', '');
  workspace.write(
    'ca.cnf',
    '[ca]\ndefault_ca=own\n[own]\ndatabase=index\nrand_serial=yes\nnew_certs_dir=.\npolicy=policy\ncopy_extensions=copy\n' +
      '[policy]\ncountryName=match\nstateOrProvinceName=match\norganizationName=match\ncommonName=supplied\n',
  );
  workspace.pkish(
    '::pki::save a.csr [::pki::pkcs::request [::pki::ec::generate] -subject /C=FR/ST=Var/O=Acme/CN=a.test -names a.test]',
  );
  assert.match(
    workspace.openssl('ca -batch -config ca.cnf -cert ca.crt -keyfile ca.key -md default -days 1 -in a.csr'),
    /DNS:a\.test/,
  );
});
