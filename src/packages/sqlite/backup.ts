/** `backup` and `restore`: copies of a whole database, which others may be using meanwhile. */

import { TclError } from '#tcl/errors';
import { sleep } from '#tcl/io/sleep';
import { str, type Value } from '#tcl/values/value';
import { type Connection, OPEN, openDatabase } from './connection';
import { DONE, type Pointer } from './library';

const BUSY = 5;
const RESTORE_RETRIES = 3;
const RETRY_MILLISECONDS = 100;

/** `args` is the file, after the name of the database if that is not `main`. */
export function copyDatabase(connection: Connection, action: 'backup' | 'restore', args: readonly Value[]): Value {
  const { api, handle } = connection;
  const [path, name = 'main'] = args.map(str).reverse();
  const isBackup = action === 'backup';
  const file: Pointer = isBackup
    ? openDatabase(path, OPEN.readWrite | OPEN.create | connection.uriFlag, 'cannot open target database: ')
    : openDatabase(path, OPEN.readOnly | connection.uriFlag, 'cannot open source database: ');
  try {
    const copy = isBackup ? api.backup_init(file, 'main', handle, name) : api.backup_init(handle, name, file, 'main');
    if (!copy) throw new TclError(`${action} failed: ${api.errmsg(isBackup ? file : handle)}`);
    let status = api.backup_step(copy, -1);
    for (let retries = 0; !isBackup && status === BUSY && retries < RESTORE_RETRIES; retries++) {
      sleep(RETRY_MILLISECONDS);
      status = api.backup_step(copy, -1);
    }
    api.backup_finish(copy);
    connection.rethrow();
    if (status !== DONE) throw new TclError(`${action} failed: ${api.errstr(status)}`);
    return '';
  } finally {
    api.close_v2(file);
  }
}
