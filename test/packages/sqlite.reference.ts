import { test } from 'node:test';
import { pkishCommand, scratchFolder } from '../support/run';
import { skip, startClient, testSharing } from '../support/sqlite';

testSharing('pkish and tclsh', pkishCommand, ['tclsh']);
testSharing('tclsh and pkish', ['tclsh'], pkishCommand);

test('pkish finds by value the rows that tclsh stored', { skip }, async (context) => {
  const cwd = scratchFolder();
  const [theirs, ours] = [['tclsh'], pkishCommand].map((command) => startClient(context, command, cwd));
  const values = String.raw`[list caf\u00e9 \u20ac\0 [binary format H* 30030201ff] [expr {2**62}] [expr {2**70}] [expr {0.1}]]`;
  await theirs.expect(`db eval {CREATE TABLE t(a)}; foreach v ${values} {db eval {INSERT INTO t VALUES($v)}}`, '');
  await ours.expect(`lmap v ${values} {db onecolumn {SELECT rowid FROM t WHERE a = $v}}`, '1 2 3 4 5 6');
});
