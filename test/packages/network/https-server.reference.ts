// curl and openssl s_client talk to a pkish server.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWithIdentities, startHttpsExample } from '../../support/https-example';
import { pkish, run } from '../../support/run';

const folder = folderWithIdentities();
const options = { cwd: folder, env: { no_proxy: '*', NO_PROXY: '*' }, input: 'GET / HTTP/1.0\r\n\r\n' };

function curl(port: number, version: string, args: string[]): string {
  const url = `https://127.0.0.1:${port}/`;
  return run(['curl', '-s', '--cacert', 'ca.pem', '--tls-max', version, ...args, url], options).stdout;
}

function sClient(port: number, version: string, args: string[]): string {
  const trust = ['-CAfile', 'ca.pem', '-verify_return_error', `-tls${version.replace('.', '_')}`];
  const command = ['openssl', 's_client', '-quiet', ...trust, ...args, '-connect', `127.0.0.1:${port}`];
  return run(command, options).stdout.replace(/^.*\r\n\r\n/s, '');
}

test('the printed curl line works, with a fresh certificate and with one that is given', async (t) => {
  const issue = `set key [pki::rsa::generate 2048]; pki::save app.key $key
    pki::save app.crt [pki::x509::issue $key -ca [pki::load root.pem] -names *.app.test]`;
  pkish(['-e', issue], { cwd: folder });
  for (const args of [[], ['app.crt', 'app.key'], ['-ca', 'ca.pem', 'app.key', 'app.crt']]) {
    const { curlLine } = await startHttpsExample(t, folder, args);
    assert.equal(run(['sh', '-c', curlLine], options).stdout, 'Hello, stranger, over TLSv1.3\n', curlLine);
  }
});

const REFUSALS: Record<string, RegExp> = {
  untrusted: /unable to get local issuer certificate/,
  forged: /certificate verify failed/,
  expired: /certificate has expired/,
  server: /unsuitable certificate purpose/,
  absent: /peer did not return a certificate/,
};

for (const version of ['1.2', '1.3']) {
  for (const client of [curl, sClient]) {
    test(`${client.name} over TLS ${version} is served only with a good certificate`, async (t) => {
      const { port, nextLine } = await startHttpsExample(t, folder, ['-clients', 'ca.pem', 'server.pem']);
      const showing = (name: string): string[] => (name === 'absent' ? [] : ['--cert', `${name}.pem`]);
      for (const [name, reason] of Object.entries(REFUSALS)) {
        assert.equal(client(port, version, showing(name)), '', name);
        assert.match(await nextLine(), reason);
      }
      assert.equal(client(port, version, showing('good')), `Hello, CN=good, over TLSv${version}\n`);
    });
  }

  test(`a client that tries to resume over TLS ${version} is judged on its whole chain again`, async (t) => {
    const { port } = await startHttpsExample(t, folder, ['-clients', 'ca.pem', 'server.pem']);
    const identity = ['-cert', 'indirect.pem', '-cert_chain', 'intermediate.pem'];
    for (const session of ['-sess_out', version === '1.3' ? '-sess_in' : '-reconnect']) {
      const args = session === '-reconnect' ? [session] : [session, 'session'];
      assert.equal(sClient(port, version, [...identity, ...args]), `Hello, CN=indirect, over TLSv${version}\n`);
    }
  });
}
