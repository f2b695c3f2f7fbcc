// A root, an intermediate and a server from `issue`, for the tests that hand them to real clients.

import { Workspace } from './pki-workspace';

const GENERATORS = { rsa: 'rsa::generate 2048', ec: 'ec::generate', ed25519: 'ed25519::generate' };

/** The key types of the root, the intermediate and the server. */
export const CHAIN_TYPES = ['rsa rsa rsa', 'ec ec ec', 'ed25519 ed25519 ed25519', 'ec ed25519 rsa', 'ed25519 rsa ec'];

/** Leaves root.crt, middle.crt, server.crt, server.key, client.crt, and client.p12 with the password "secret". */
export function issueChain(types: string): Workspace {
  const [root, middle, server] = types.split(' ').map((type) => `[::pki::${GENERATORS[type]}]`);
  const workspace = new Workspace();
  workspace.pkish(`
    lassign [list ${root} ${middle} ${server}] rootKey middleKey key
    set root [::pki::x509::issue $rootKey -subject CN=Root -profile ca]
    set middle [::pki::x509::issue $middleKey -ca [list $root $rootKey] -subject CN=Middle -profile ca]
    set ca [list $middle $middleKey]
    set server [::pki::x509::issue [::pki::pkcs::create_csr $key {CN a.test}] -ca $ca -names {bücher.test 127.0.0.1}]
    set client [::pki::x509::issue $key -ca $ca -names alice@a.test -profile client]
    foreach name {root middle server client} { ::pki::save $name.crt [set $name] }
    ::pki::save server.key $key
    ::pki::save client.p12 [::pki::pkcs::create_p12 $key [list $client $middle] secret]`);
  return workspace;
}
