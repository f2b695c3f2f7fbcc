import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { missingFor, skipBecause } from './needs';
import { scratchFolder } from './run';

export const skip = skipBecause(missingFor('sqlite3'));

const client = join(scratchFolder(), 'client.tcl');
writeFileSync(
  client,
  `package require sqlite3
  sqlite3 db shared.db
  proc answer {text} {puts $text; flush stdout}
  while {[gets stdin line] >= 0} {catch $line result; answer $result}`,
);

/** A process with shared.db open as `db`. It answers each line of Tcl with its result or error. */
export function startClient(context, [program, ...args], cwd) {
  const child = spawn(program, [...args, client], { cwd, stdio: ['pipe', 'pipe', 'inherit'] });
  context.after(() => child.kill());
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async expect(script, expected) {
      child.stdin.write(`${script}\n`);
      assert.equal((await lines.next()).value, expected, script);
    },
    async kill() {
      child.kill('SIGKILL');
      await once(child, 'exit');
    },
  };
}

/** Declares the tests in which one shell writes to a database that another has open. */
export function testSharing(title, writerCommand, readerCommand) {
  for (const mode of ['delete', 'wal']) {
    const start = async (context) => {
      const cwd = scratchFolder();
      const [writer, reader] = [writerCommand, readerCommand].map((command) => startClient(context, command, cwd));
      await writer.expect(`db eval {PRAGMA journal_mode=${mode}; CREATE TABLE t(a); INSERT INTO t VALUES(1)}`, mode);
      return { writer, reader };
    };

    test(`${title} respect each other's locks, with journal_mode ${mode}`, { skip }, async (context) => {
      const { writer, reader } = await start(context);
      await writer.expect('db transaction exclusive {db eval {UPDATE t SET a = 2}; answer held; gets stdin}', 'held');
      await reader.expect('db eval {SELECT a FROM t}', mode === 'wal' ? '1' : 'database is locked');
      await reader.expect('db timeout 20; db eval {UPDATE t SET a = 3}', 'database is locked');
      await writer.expect('released', 'released');
      await reader.expect('db eval {BEGIN; SELECT a FROM t}', '2');
      await writer.expect('db transaction {db eval {UPDATE t SET a = 4}}', mode === 'wal' ? '' : 'database is locked');
      await reader.expect('db eval {SELECT a FROM t; COMMIT; SELECT a FROM t}', mode === 'wal' ? '2 4' : '2 2');
    });

    test(`${title} find the file whole after a kill, with journal_mode ${mode}`, { skip }, async (context) => {
      const { writer, reader } = await start(context);
      // With so small a cache, the unfinished transaction has to reach the disk.
      const fill = 'for {set i 0} {$i < 500} {incr i} {db eval {INSERT INTO t VALUES(randomblob(4000))}}';
      const written = `expr {[file size shared.db${mode === 'wal' ? '-wal' : ''}] > 1000000}`;
      await writer.expect('db eval {PRAGMA cache_size=5}', '');
      await writer.expect(`db transaction {db eval {DELETE FROM t}; ${fill}; answer [${written}]; gets stdin}`, '1');
      await writer.kill();
      await reader.expect('db eval {PRAGMA integrity_check; INSERT INTO t VALUES(2); SELECT a FROM t}', 'ok 1 2');
    });
  }
}
