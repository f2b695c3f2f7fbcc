import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { createSession, ScriptError, ScriptExit } from '../src/index';
import { root, run } from './support/run';

test('a session evaluates scripts and keeps its own variables', () => {
  const [first, second] = [createSession(), createSession()];
  first.setVariable('items', ['a b', 1.5, 2n ** 64n, true, [Uint8Array.of(65)]]);
  assert.equal(first.evaluate('set count [llength $items]; set items'), '{a b} 1.5 18446744073709551616 1 A');
  assert.equal(first.getVariable('count'), '5');
  assert.equal(second.getVariable('count'), undefined);
});

test('output can be redirected', () => {
  const seen = [];
  const session = createSession({
    stdout: (text) => seen.push(['out', text]),
    stderr: (text) => seen.push(['err', text]),
  });
  session.evaluate('puts €; puts stderr oops');
  session.close();
  assert.deepEqual(seen, [
    ['out', '€\n'],
    ['err', 'oops\n'],
  ]);
});

test('an added command takes strings, and its failures can be caught', () => {
  const session = createSession();
  session.addCommand('::my::pair', (a, b) => [b, a]);
  session.addCommand('fail', () => {
    throw new ScriptError('no', ['MY', 'CODE']);
  });
  session.addCommand('later', async () => 1);
  assert.equal(session.evaluate('my::pair 007 {x y}'), '{x y} 007');
  assert.equal(session.evaluate('try fail trap {MY CODE} message {set message}'), 'no');
  assert.throws(() => session.evaluate('later'), /promise/);
});

test('errors carry their code and trace, and exit ends nothing', () => {
  const session = createSession();
  assert.throws(() => session.evaluate('pki::pkcs::parse_key junk'), {
    name: 'ScriptError',
    errorCode: ['PKI', 'INPUT', 'INVALID'],
    errorInfo: /while executing\n"pki::pkcs::parse_key junk"$/,
  });
  assert.throws(
    () => session.evaluate('proc p {} {exit 3}; p'),
    (error) => error instanceof ScriptExit && error.status === 3,
  );
  assert.equal(session.evaluate('info level'), '0');
});

test("closing a standard channel leaves the host's stream open", () => {
  const program = `
    const session = require(${JSON.stringify(join(root, 'dist', 'index.js'))}).createSession();
    session.evaluate('puts -nonewline script; close stdout; close stderr; close stdin');
    console.log(' host');
    console.error(require('node:fs').readFileSync(0, 'utf8'));`;
  const { stdout, stderr } = run([process.execPath, '-e', program], { input: 'input' });
  assert.deepEqual([stdout, stderr], ['script host\n', 'input\n']);
});

test('each session has its own tcl_precision', () => {
  const [first, second] = [createSession(), createSession()];
  const third = 'string cat [expr {1.0 / 3}] " "';
  first.addCommand('other', () => second.evaluate(third));
  assert.equal(first.evaluate(`set tcl_precision 3; string cat [other] [${third}]`), '0.3333333333333333 0.333 ');
  assert.equal(second.evaluate(third), '0.3333333333333333 ');
  assert.equal(first.evaluate(third), '0.333 ');
});
