/** An example that first makes `$ca`, a parsed self-signed certificate, and then runs `script`. */
export function exampleWithCa(script: string): string {
  return [
    'set key [dict replace [::pki::rsa::generate 2048] subject "CN=Example CA"]',
    'set now [clock seconds]',
    'set pem [::pki::x509::create_cert $key $key 1 $now [clock add $now 1 year] true {} true sha256]',
    'set ca [::pki::x509::parse_cert $pem]',
    script,
  ].join('\n');
}
