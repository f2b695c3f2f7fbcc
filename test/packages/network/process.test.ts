import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { http } from '#packages/http/index';
import { serverCommands } from '#packages/pki/commands/servers';
import { tls } from '#packages/tls/index';
import { startInterp } from '#shell/session/start';
import { pkish, root, run } from '../../support/run';
import { manualExample, useServers } from '../../support/servers';

const { folder, port } = useServers();

/** `preload` is JavaScript that runs first in every thread. */
function script(text, { preload = '', env = {} } = {}) {
  writeFileSync(join(folder, 'preload.cjs'), preload);
  writeFileSync(join(folder, 'script.tcl'), text);
  return pkish(['script.tcl'], {
    cwd: folder,
    timeout: 20_000,
    env: { NODE_OPTIONS: '--require ./preload.cjs', ...env },
  });
}

function output(text, options?) {
  const { status, stdout, stderr } = script(text, options);
  assert.equal(status, 0, stderr);
  return stdout.trimEnd().split('\n');
}

test("the example of pki's manual", () => {
  const [done, subject, issuer, date, ...extensions] = output(manualExample('localhost', port.tls));
  assert.deepEqual([done, subject, issuer], ['1', 'O=Acme, Inc., CN=localhost', 'O=Acme, Inc., CN=Intermediate']);
  assert.match(date, /^\w{3} \w{3} \d\d [\d:]{8} \S+ \d{4}$/);
  assert.deepEqual(extensions, ['subjectAltName id-ce-basicConstraints basicConstraints', '0 {0 -1}']);
});

test('examples/server-chain.pki', () => {
  const report = (server, env) =>
    pkish([join(root, 'examples', 'server-chain.pki'), 'localhost', port[server]], { env });
  const trusting = { SSL_CERT_FILE: join(folder, 'root.pem') };
  const good = report('tls', trusting);
  assert.equal(good.status, 0, good.stderr);
  assert.match(
    good.stdout,
    /CN=localhost\n {2}issuer .*CN=Intermediate\n {2}expires .*\(30 days left\)\n.*^Trusted: /ms,
  );
  assert.match(report('expired', trusting).stdout, /\(expired\).*^Not trusted: .*expired/ms);
  assert.equal(report('tls', {}).status, 1);
  const refused = report('closed', {});
  assert.deepEqual(
    [refused.status, refused.stderr],
    [2, `couldn't connect to localhost port ${port.closed}: connection refused\n`],
  );
});

test('the examples in the help that need a server', () => {
  const examples = [...tls.commands, ...http.commands, ...serverCommands]
    .map(({ example }) => example)
    .filter((example) => example?.startsWith('# Needs a server.'))
    .map((example) =>
      example
        .replace('//www.example.com', `//localhost:${port.https}`)
        .replace(/www\.example\.com(?: 443)?/, `localhost ${port.https}`),
    );
  assert.ok(examples.length > 10);
  assert.doesNotMatch(examples.join('\n'), /example\.com/);
  const lines = output(`package require tls; package require http\n${examples.join('\n')}`, {
    env: { NODE_EXTRA_CA_CERTS: 'root.pem' },
  });
  assert.ok(lines.includes('HTTP/1.1 200 OK'));
});

test('a look-up that fails, or never ends', () => {
  const attempts = (seconds) => `
    package require tls; package require http
    foreach attempt {
      {socket localhost ${port.closed}} {tls::socket -async localhost ${port.closed}} {http::geturl https://localhost:${port.closed}/}
      {::pki::x509::fetch_chain localhost ${port.closed} -timeout ${seconds}}
    } {catch $attempt message; puts "$message | $errorCode"}`;
  const expected = (reason) =>
    [...Array(3).fill("couldn't open socket"), `couldn't connect to localhost port ${port.closed}`].map(
      (context) => `${context}: ${reason} | NETWORK UNKNOWN_HOST localhost`,
    );
  const failing =
    "require('dns').lookup = (host, options, done) => done(Object.assign(new Error(), { code: 'ENOTFOUND' }))";
  assert.deepEqual(output(attempts(10), { preload: failing }), expected('Name or service not known'));
  const hanging = { preload: "require('dns').lookup = () => {}", env: { PKISH_NETWORK_TIMEOUT: '0.1' } };
  assert.deepEqual(output(attempts(0.1), hanging), expected('Temporary failure in name resolution'));
});

test('the worker starts with the first connection, and only then', () => {
  const preload = "if (!require('worker_threads').isMainThread) require('fs').writeSync(1, 'worker\\n')";
  const offline = `
    package require tls; package require http; package require pki
    tls::init -require 1; http::register https 443 tls::socket; http::formatQuery a b
    after 1 {set done 1}; vwait done; puts [exec echo offline]`;
  assert.deepEqual(output(offline, { preload }), ['offline']);
  const online = `${offline}; socket 127.0.0.1 ${port.echo}; socket 127.0.0.1 ${port.echo}; puts online`;
  assert.deepEqual(output(online, { preload }), ['offline', 'worker', 'online']);
});

test('the process ends with the script, whatever is open', () => {
  const lines = output(`
    package require tls; package require http
    tls::socket 127.0.0.1 ${port.silent}
    socket 127.0.0.1 ${port.flood}
    http::geturl http://127.0.0.1:${port.http}/silent -command puts -timeout 600000
    http::geturl http://127.0.0.1:${port.http}/plain -keepalive 1
    puts ended`);
  assert.deepEqual(lines, ['ended']);
});

for (const [connect, server, blocking] of [
  ['socket', 'count', 1],
  ['socket -async', 'count', 0],
  ['tls::socket', 'tlsCount', 0],
]) {
  test(`output is delivered before exit: ${connect}, -blocking ${blocking}`, async () => {
    const counted = join(folder, 'counted');
    rmSync(counted, { force: true });
    output(`
      package require tls
      set so [${connect} 127.0.0.1 ${port[server]}]
      fconfigure $so -blocking ${blocking}
      puts -nonewline $so [string repeat x 8000001]
      exit`);
    for (let tries = 0; tries < 1000 && !existsSync(counted); tries++) await setTimeout(10);
    assert.equal(readFileSync(counted, 'utf8'), '8000001');
  });
}

test('the library finds the worker, which does not keep the program alive', () => {
  const program = `
    import { createSession } from ${JSON.stringify(join(root, 'dist', 'index.js'))};
    console.log(createSession().evaluate('gets [socket 127.0.0.1 ${port.banner}]'));`;
  const { stdout, stderr } = run([process.execPath, '--input-type=module', '-e', program], { timeout: 20_000 });
  assert.equal(stdout, '220 mail.test ESMTP\n', stderr);
});

test('the network works after a wait is interrupted', () => {
  const interp = startInterp({}, 'test', []);
  const evaluate = (text) => `${interp.eval(text)}`;
  evaluate(`package require tls; package require http; set so [socket 127.0.0.1 ${port.echo}]`);
  for (const wait of [
    'gets $so',
    'fcopy $so stdout',
    `tls::handshake [tls::socket 127.0.0.1 ${port.silent}]`,
    `::pki::x509::fetch_chain 127.0.0.1 ${port.silent}`,
    `http::geturl http://127.0.0.1:${port.http}/silent`,
  ]) {
    evaluate(`::pki::x509::fetch_chain 127.0.0.1 ${port.tls}`);
    // A time limit stops JavaScript just as Ctrl-C does.
    assert.throws(() => runInNewContext('work()', { work: () => evaluate(wait) }, { timeout: 200 }), /timed out/);
    interp.recoverFromInterrupt();
    assert.equal(evaluate('puts $so hello; flush $so; gets $so'), 'hello');
    assert.equal(evaluate(`http::data [http::geturl http://127.0.0.1:${port.http}/missing]`), 'gone');
  }
  assert.equal(evaluate('lmap token [info vars {::http::[0-9]*}] {http::status $token}'), 'ok ok ok ok ok');
  interp.close();
});
