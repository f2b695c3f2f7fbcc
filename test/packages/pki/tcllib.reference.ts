// The same scripts and files under pkish and under tclsh with tcllib.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Workspace } from '../../support/pki-workspace';

const workspace = new Workspace();
workspace.openssl('genrsa -traditional -out ca.key 1024');
workspace.openssl('genrsa -traditional -out leaf.key 2048');
workspace.openssl(
  'req -new -key leaf.key -out leaf.csr -utf8 -subj /O=Łódź/CN=leaf -addext subjectAltName=IP:::1,URI:a:b',
);

const KEYS = `
  set ca [::pki::pkcs::parse_key [slurp ca.key]]
  set leaf [::pki::pkcs::parse_key [slurp leaf.key]]
  lappend ca subject "C=FR, O=Société, CN=Root"
  lappend leaf subject "CN=leaf"
  proc show {bytes} { puts [binary encode hex $bytes] }
`;

const DETERMINISTIC = {
  keys: `
    puts $leaf
    puts [::pki::key $leaf]
    show [::pki::key $ca {} 0]
    show [::pki::public_key $leaf {} 0]
    puts [::pki::pkcs::parse_public_key [::pki::public_key $leaf {} 0]]`,
  signatures: `
    foreach algo {md5 sha1 sha256 raw} { show [::pki::sign "caf\\xe9\\0" $ca $algo] }
    show [::pki::sign message $leaf]`,
  ciphertexts: `
    puts [::pki::encrypt -priv message $ca]
    puts [::pki::encrypt -pub -nopad message $leaf]
    show [::pki::decrypt -binary -priv -nounpad message $ca]`,
  requests: `
    foreach algo {md5 sha1 sha256} { puts [::pki::pkcs::create_csr $ca {C FR O Société CN a_b} 1 $algo] }
    puts [::pki::pkcs::parse_csr [slurp leaf.csr]]`,
  certificates: `
    # OpenSSL's string types are kept, which tcllib does not do, so this request is tcllib's own.
    set request [::pki::pkcs::parse_csr [::pki::pkcs::create_csr $leaf {O Łódź CN own}]]
    set point {distributionPoint {name {type url value http://example.com/ca.crl}}}
    foreach {isCA extensions} [list 0 {} 1 {} 0 {basicConstraints {1 1 4}} \\
        1 [list subjectAltName {1 dNSName a.example rfc822Name a@example} cRLDistributionPoints [list 1 $point $point]]] {
      set pem [::pki::x509::create_cert $request $ca [expr {2**100}] 1000000000 2000000000 $isCA $extensions 1 sha256]
      puts $pem
      puts [::pki::x509::parse_cert $pem]
    }
    puts [::pki::parse "$pem[slurp ca.key][slurp leaf.csr]"]`,
};

for (const [name, script] of Object.entries(DETERMINISTIC)) {
  test(`${name} are the same, byte for byte`, () => {
    assert.equal(workspace.pkish(KEYS + script), workspace.tclsh(KEYS + script));
  });
}

for (const [writer, reader] of [
  ['pkish', 'tclsh'],
  ['tclsh', 'pkish'],
] as const) {
  test(`${reader} reads the keys and ciphertexts that ${writer} makes`, () => {
    workspace[writer](`
      set key [::pki::rsa::generate 512]
      spill dict $key
      spill locked.key [::pki::key $key secret]
      spill ciphertext [::pki::encrypt -pub hello $key]`);
    const output = workspace[reader](`
      foreach key [list [slurp dict] [::pki::pkcs::parse_key [slurp locked.key] secret]] {
        puts [::pki::decrypt -priv [slurp ciphertext] $key]
      }`);
    assert.equal(output, 'hello\nhello');
  });
}

test('a key that tcllib locked with a non-ASCII password opens', () => {
  workspace.tclsh(`${KEYS} spill locked.key [::pki::key $ca pässword]`);
  const pem = workspace.pkish('puts [::pki::key [::pki::pkcs::parse_key [slurp locked.key] pässword]]');
  assert.equal(pem, workspace.read('ca.key').toString().trimEnd());
});
