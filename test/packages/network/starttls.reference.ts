// The loopback servers speak STARTTLS as OpenSSL expects, and pkish speaks it as a real server expects.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { pkish, run } from '../../support/run';
import { useServers } from '../../support/servers';

const { folder, port } = useServers();

const subjectsAt = (url) => JSON.parse(pkish(['--inspect', '--json', url]).stdout).map(({ subject }) => subject);

for (const protocol of ['smtp', 'imap', 'pop3', 'ldap', 'postgres']) {
  test(`${protocol}: pkish and openssl s_client see the same server`, () => {
    const address = `127.0.0.1:${port[protocol]}`;
    const { stdout } = run(['openssl', 's_client', '-starttls', protocol, '-connect', address], { input: '' });
    const subjects = [...stdout.matchAll(/^ \d s:(.*)/gm)].map(([, subject]) => subject.replace(/ (=) |"/g, '$1'));
    assert.equal(subjects.length, 2);
    assert.deepEqual(subjectsAt(`${protocol}://${address}`), subjects);
  });
}

const AIOSMTPD = `
import asyncio, ssl
from aiosmtpd.smtp import SMTP
async def serve():
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain('mail.pem')
    server = await asyncio.get_running_loop().create_server(lambda: SMTP(object(), hostname='mail.test', tls_context=context), '127.0.0.1', 0)
    print(server.sockets[0].getsockname()[1], flush=True)
    await server.serve_forever()
asyncio.run(serve())`;

test('aiosmtpd shows its certificate', async (t) => {
  const save = 'set key [pki::ec::generate]; pki::save mail.pem [list $key [pki::x509::issue $key -names mail.test]]';
  pkish(['-e', save], { cwd: folder });
  const server = spawn('/usr/bin/python3', ['-c', AIOSMTPD], { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] });
  t.after(() => server.kill());
  const [listening] = await once(createInterface(server.stdout), 'line');
  assert.deepEqual(subjectsAt(`smtp://127.0.0.1:${listening}`), ['CN=mail.test']);
});
