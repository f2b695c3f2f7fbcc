import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { connect, createServer } from 'node:tls';
import { CHAIN_TYPES, issueChain } from '../../support/pki-chains';

for (const types of CHAIN_TYPES) {
  test(`Node's TLS client and server accept each other's chain of ${types}`, async (context) => {
    const workspace = issueChain(types);
    const ca = workspace.read('root.crt');
    const cert = Buffer.concat([workspace.read('server.crt'), workspace.read('middle.crt')]);
    const server = createServer({ ca, cert, key: workspace.read('server.key'), requestCert: true }, (socket) =>
      socket.end(socket.getPeerCertificate().subjectaltname),
    );
    context.after(() => server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const client = { host: '127.0.0.1', port: server.address().port, ca, pfx: workspace.read('client.p12') };
    for (const options of [{}, { servername: 'xn--bcher-kva.test', maxVersion: 'TLSv1.2' }]) {
      const [greeting] = await once(connect({ ...client, passphrase: 'secret', ...options }), 'data');
      assert.equal(greeting.toString(), 'email:alice@a.test');
    }
  });
}
