import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CHAIN_TYPES, issueChain } from '../../support/pki-chains';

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
