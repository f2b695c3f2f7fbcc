import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import { pkishCommand } from '../support/run';

test('timers fire while a script watches a silent standard input that is a socket', { timeout: 20_000 }, async () => {
  const script = 'fileevent stdin readable {puts [gets stdin]; exit}; after 20 {puts tick}; vwait forever';
  const [program, ...args] = pkishCommand;
  const child = spawn(program, [...args, '-e', script], { timeout: 20_000 });
  assert.equal(`${await once(child.stdout, 'data')}`, 'tick\n');
  child.stdin.end('line\n');
  assert.equal(`${await once(child.stdout, 'data')}`, 'line\n');
});

test('redirected output arrives a line at a time, even from a script that never waits', {
  timeout: 60_000,
}, async () => {
  const [program, ...args] = pkishCommand;
  const child = spawn(program, [...args, '-e', 'puts ready; while 1 {}'], { timeout: 60_000 });
  assert.equal(`${await once(child.stdout, 'data')}`, 'ready\n');
  child.kill();
});

test('fcopy passes on each short read', { timeout: 60_000 }, async () => {
  const [program, ...args] = pkishCommand;
  const child = spawn(program, [...args, '-e', 'fcopy stdin stdout; exit'], { timeout: 60_000 });
  for (const piece of ['one\n', 'two']) {
    child.stdin.write(piece);
    assert.equal(`${await once(child.stdout, 'data')}`, piece);
  }
  child.stdin.end();
});
