// What pkish writes, OpenSSL reads, and the reverse.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Workspace } from '../../support/pki-workspace';

const DIGESTS = ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'];

const workspace = new Workspace();
workspace.openssl('genrsa -traditional -out rsa.key 2048');
workspace.write('message', 'a message');
const KEY = 'set key [::pki::pkcs::parse_key [slurp rsa.key]]\n';
const keyPem = workspace.read('rsa.key').toString().trimEnd();

for (const command of [
  'rsa -traditional -outform DER',
  'rsa -traditional -des -provider legacy -provider default -passout pass:pässword',
  'rsa -traditional -des3 -passout pass:pässword',
  'rsa -traditional -aes128 -passout pass:pässword',
  'rsa -traditional -aes192 -passout pass:pässword',
  'rsa -traditional -aes256 -passout pass:pässword',
  'pkcs8 -topk8 -nocrypt',
  'pkcs8 -topk8 -nocrypt -outform DER',
  'pkcs8 -topk8 -passout pass:pässword',
]) {
  test(`parse_key reads the output of "openssl ${command}"`, () => {
    workspace.openssl(`${command} -in rsa.key -out converted`);
    assert.equal(workspace.pkish('puts [::pki::key [::pki::pkcs::parse_key [slurp converted] pässword]]'), keyPem);
  });
}

test('a PKCS#8 key tells a missing password from a wrong one', () => {
  workspace.openssl('pkcs8 -topk8 -passout pass:secret -in rsa.key -out locked');
  const codes = workspace.pkish(`
    foreach password {{} wrong} { catch {::pki::pkcs::parse_key [slurp locked] $password}; puts $errorCode }`);
  assert.equal(codes, 'PKI KEY NEEDS_PASSWORD\nPKI KEY BAD_PASSWORD');
});

test('OpenSSL opens and approves generated keys', () => {
  for (const bits of [384, 1025, 2048]) {
    workspace.pkish(`spill made.key [::pki::key [::pki::rsa::generate ${bits}] pässword]`);
    const report = workspace.openssl('rsa -in made.key -passin pass:pässword -check -text -noout');
    assert.match(report, new RegExp(`\\(${bits} bit.*RSA key ok`, 's'));
  }
});

test('public keys are the same both ways', () => {
  const pem = workspace.openssl('rsa -in rsa.key -pubout');
  workspace.write('public', pem);
  assert.equal(workspace.pkish(`${KEY} puts [::pki::public_key $key]`), pem);
  assert.equal(workspace.pkish('puts [::pki::public_key [::pki::pkcs::parse_public_key [slurp public]]]'), pem);
});

for (const digest of DIGESTS) {
  test(`${digest} signatures are the same both ways`, () => {
    workspace.openssl(`dgst -${digest} -sign rsa.key -out theirs message`);
    const verdict = workspace.pkish(`${KEY}
      spill ours [::pki::sign [slurp message] $key ${digest}]
      puts [::pki::verify [slurp theirs] [slurp message] $key]`);
    assert.equal(verdict, 'true');
    assert.deepEqual(workspace.read('ours'), workspace.read('theirs'));
  });
}

test('ciphertexts decrypt both ways, with either half of the key', () => {
  workspace.openssl('pkeyutl -encrypt -inkey rsa.key -in message -out by-public');
  workspace.openssl('pkeyutl -sign -inkey rsa.key -in message -out by-private');
  const output = workspace.pkish(`${KEY}
    puts [::pki::decrypt -binary -priv -- [slurp by-public] $key]
    puts [::pki::decrypt -binary -pub -- [slurp by-private] $key]
    spill by-public [::pki::encrypt -binary -pub one $key]
    spill by-private [::pki::encrypt -binary -priv two $key]`);
  assert.equal(output, 'a message\na message');
  assert.equal(workspace.openssl('pkeyutl -decrypt -inkey rsa.key -in by-public'), 'one');
  assert.equal(workspace.openssl('pkeyutl -verifyrecover -inkey rsa.key -in by-private'), 'two');
});

test('requests are read both ways', () => {
  workspace.openssl(
    'req -new -newkey rsa:3072 -nodes -keyout big.key -out theirs.csr -multivalue-rdn -subj /CN=a+OU=b',
  );
  const parsed = workspace.pkish(`${KEY}
    spill ours.csr [::pki::pkcs::create_csr $key {O {Acme, Inc.} CN é email a@example.com} 1 sha384]
    puts [dict filter [::pki::pkcs::parse_csr [slurp theirs.csr]] key l subject]`);
  assert.equal(parsed, 'l 3072 subject {CN=a + OU=b}');
  assert.equal(
    workspace.openssl('req -in ours.csr -verify -noout -subject -nameopt utf8,sep_semi_plus_space'),
    'subject=O=Acme, Inc.; CN=é; emailAddress=a@example.com',
  );
});

test("OpenSSL verifies a chain that pkish issues under OpenSSL's root", () => {
  workspace.openssl('req -x509 -key rsa.key -out root.pem -subj', '/O=Acme, Inc./CN=Root');
  workspace.pkish(`${KEY}
    set root [dict merge [::pki::x509::parse_cert [slurp root.pem]] $key]
    set now [clock seconds]
    set middle [dict replace [::pki::rsa::generate 2048] subject CN=Middle]
    spill middle.pem [::pki::x509::create_cert $middle $root 1 $now 2840140800 1 \\
      {basicConstraints {1 1 0} keyUsage {1 keyCertSign cRLSign}} 1 sha512]
    spill leaf.pem [::pki::x509::create_cert [dict replace $key subject CN=leaf] $middle 2 $now [incr now 600] 0 \\
      {subjectAltName {0 dNSName leaf.example}} 1 sha256]`);
  const verdict = workspace.openssl(
    'verify -CAfile root.pem -untrusted middle.pem -verify_hostname leaf.example leaf.pem',
  );
  assert.equal(verdict, 'leaf.pem: OK');
  const middle = workspace.openssl('x509 -in middle.pem -noout -enddate -ext basicConstraints,keyUsage');
  assert.match(middle, /2060 GMT.*Certificate Sign, CRL Sign.*CA:TRUE, pathlen:0/s);
});

workspace.openssl('dsaparam -out dsa.params 1024');
for (const keyOptions of [
  'rsa:2048 -sha224',
  'ec -pkeyopt ec_paramgen_curve:P-256',
  'ec -pkeyopt ec_paramgen_curve:P-521 -sha512',
  'ed25519',
  'dsa:dsa.params',
]) {
  test(`verify_cert follows OpenSSL's chain of ${keyOptions}`, () => {
    const create = (name: string, more = ''): string =>
      workspace.openssl(`req -x509 -nodes -newkey ${keyOptions} -keyout ${name}.key -out ${name}.pem${more}`);
    create('root', ' -subj /CN=root');
    create('impostor', ' -subj /CN=root');
    create('middle', ' -subj /CN=middle -CA root.pem -CAkey root.key');
    create('leaf', ' -subj /CN=leaf -CA middle.pem -CAkey middle.key');
    const verdicts = workspace.pkish(`
      foreach name {root impostor middle leaf} { set $name [::pki::x509::parse_cert [slurp $name.pem]] }
      puts [lmap anchor [list $root $impostor] { ::pki::x509::verify_cert $leaf [list $anchor] [list $middle] }]`);
    assert.equal(verdicts, 'true false');
  });
}
