import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { version } from '../package.json';
import { root, run, scratchFolder } from './support/run';

/** A copy of the built command, and a user whose cache is empty. */
function install() {
  const folder = scratchFolder();
  fs.cpSync(join(root, 'dist'), join(folder, 'dist'), { recursive: true, filter: (path) => !path.endsWith('types') });
  fs.symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  const caches = join(folder, 'home', 'pkish');
  const start = (env = {}, args = ['--version']) => {
    const command = [process.execPath, join(folder, 'dist', 'cli.js'), ...args];
    const { status, stdout, stderr } = run(command, { env: { XDG_CACHE_HOME: join(folder, 'home'), ...env } });
    assert.deepEqual([status, stderr], [0, '']);
    return stdout.trim();
  };
  const saved = () => (fs.existsSync(caches) ? fs.readdirSync(caches).map((name) => join(caches, name)) : []);
  return { start, saved, home: join(folder, 'home'), file: (name) => join(folder, 'dist', name) };
}

const edit = (path, change) => fs.writeFileSync(path, change(fs.readFileSync(path, 'latin1')), 'latin1');

test("the build's bytecode is used as it is", () => {
  const { start, saved } = install();
  assert.deepEqual([start(), saved()], [version, []]);
});

const SPOILERS = {
  'from another release': (path) => edit(path, (text) => text.replace(process.version, 'v20.0.0')),
  damaged: (path) => edit(path, (text) => text.slice(0, 5000) + '\xff'.repeat(50_000) + text.slice(55_000)),
  'cut short': (path) => fs.truncateSync(path, 9000),
  empty: (path) => fs.truncateSync(path),
  missing: (path) => fs.rmSync(path),
  'writable by others': (path) => fs.chmodSync(path, 0o666),
  ...(process.geteuid() === 0 ? { "another user's": (path) => fs.chownSync(path, 4321, 4321) } : {}),
};

for (const [state, spoil] of Object.entries(SPOILERS)) {
  test(`bytecode that is ${state} is made again, once`, () => {
    const { start, saved, file } = install();
    const identity = () => saved().map((path) => fs.statSync(path, { bigint: true }).mtimeNs);
    spoil(file('main.cache'));
    assert.equal(start(), version);
    const first = identity();
    assert.deepEqual([first.length, start(), identity()], [1, version, first]);
    spoil(saved()[0]);
    const spoilt = identity();
    assert.deepEqual([start(), saved().length], [version, 1]);
    assert.notDeepEqual(identity(), spoilt);
  });
}

test('a changed bundle of the same length does not run the old bytecode', () => {
  const { start, file } = install();
  const other = version.replace(/\d/, '9');
  edit(file('main.js'), (text) => text.replaceAll(`"${version}"`, `"${other}"`));
  assert.equal(start(), other);
});

test('a later part is read only when it is needed, and its damaged bytecode is made again, once', () => {
  const { start, saved, file } = install();
  const usePki = () => start({}, ['-e', 'dict get [::pki::ec::generate] curve']);
  const identity = () => saved().map((path) => fs.statSync(path, { bigint: true }).mtimeNs);
  SPOILERS.damaged(file('pki.cache'));
  assert.deepEqual([start(), saved(), usePki()], [version, [], 'P-256']);
  const first = identity();
  assert.deepEqual([first.length, usePki(), identity()], [1, 'P-256', first]);
});

test('a cache that cannot be written does no harm', () => {
  const { start, file, home } = install();
  fs.rmSync(file('main.cache'));
  fs.writeFileSync(home, 'not a folder');
  assert.deepEqual([start(), start({ XDG_CACHE_HOME: '', HOME: '' })], [version, version]);
});

test("nothing is left in another user's home", { skip: process.geteuid() !== 0 && 'needs root' }, () => {
  const { start, saved, file, home } = install();
  fs.rmSync(file('main.cache'));
  fs.mkdirSync(home);
  fs.chownSync(home, 4321, 4321);
  assert.deepEqual([start(), saved()], [version, []]);
});
