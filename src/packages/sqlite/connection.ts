/** One open database: its lifetime, its errors, and its prepared statements. */

import { TclError } from '#tcl/errors';
import type { Interp, Service } from '#tcl/interp';
import type { Value } from '#tcl/values/value';
import { OK, type Pointer, type Sqlite, sqlite } from './library';

export const OPEN = { readOnly: 0x1, readWrite: 0x2, create: 0x4, uri: 0x40, noFollow: 0x1000000 } as const;

/** `context` goes before SQLite's message if this fails. */
export function openDatabase(path: string, flags: number, context = '', vfs: string | null = null): Pointer {
  if (path.includes('\0')) throw new TclError(`${context}the name of a database cannot hold a NUL character`);
  const api = sqlite();
  const opened = [0n];
  if (api.open_v2(path, opened, flags, vfs) === OK) return opened[0];
  const message = api.errmsg(opened[0]);
  api.close_v2(opened[0]);
  throw new TclError(context + message);
}

export interface Statement {
  readonly handle: Pointer;

  /** Such as `$x` and `@x`; null for a `?`. */
  readonly parameters: readonly (string | null)[];
}

export class Connection {
  readonly api: Sqlite = sqlite();
  nullValue: Value = '';

  /** How many `transaction` scripts are running. */
  transactionDepth = 0;

  /** Idle statements by their SQL, the least recently used first. One that runs is taken out. */
  readonly cache = new Map<string, Statement>();
  cacheSize = 10;
  readonly running = new Set<Statement>();

  /** What a callback threw. It must not unwind through C, so it waits here until SQLite has returned. */
  thrown: unknown = undefined;

  /** Whether it has a function or a collation. */
  callsScripts = false;

  /** The result code of the last statement, where a COMMIT of our own has since replaced SQLite's. */
  hiddenCode = OK;

  /** Runs once SQLite can make no more callbacks. */
  afterClose: (() => void) | undefined = undefined;

  /** The command counts as one, and so does each call in progress: a script may close the database that runs it. */
  private users = 1;

  private hasCommand = true;

  constructor(
    readonly interp: Interp,
    readonly handle: Pointer,
    /** `OPEN.uri` if the names of files may be URIs. */
    readonly uriFlag: number,
  ) {
    interp.service(Connections).open.add(this);
  }

  use<T>(work: () => T): T {
    this.users++;
    try {
      return work();
    } finally {
      if (--this.users === 0) this.close();
    }
  }

  /** Closes the database as soon as nothing uses it. */
  retire(): void {
    if (!this.hasCommand) return;
    this.hasCommand = false;
    if (--this.users === 0) this.close();
  }

  /** Throws what a callback threw during the last call, if anything. */
  rethrow(): void {
    const { thrown } = this;
    this.thrown = undefined;
    if (thrown !== undefined) throw thrown;
  }

  check(status: number): void {
    this.hiddenCode = OK;
    this.rethrow();
    if (status !== OK) throw new TclError(this.api.errmsg(this.handle));
  }

  /** Runs SQL that has no parameters, and gives SQLite's status. */
  exec(sql: string): number {
    return this.api.exec(this.handle, sql, null, null, null);
  }

  trimCache(size: number): void {
    if (this.cache.size <= size) return;
    for (const [sql, { handle }] of this.cache) {
      this.api.finalize(handle);
      this.cache.delete(sql);
      if (this.cache.size <= size) return;
    }
  }

  /** After an interrupt, ends the statements and transactions that were cut short, which hold locks. */
  recover(): void {
    const mayBePartial = [...this.running].some(({ handle }) => this.api.stmt_readonly(handle) === 0);
    this.abandonStatements();
    if (this.transactionDepth > 0 || mayBePartial) this.exec('ROLLBACK');
    this.transactionDepth = 0;
    this.thrown = undefined;
    this.users = 1;
    if (!this.hasCommand) this.close();
  }

  /** SQLite rolls back a transaction that is still open. */
  close(): void {
    if (!this.interp.service(Connections).open.delete(this)) return;
    this.abandonStatements();
    this.trimCache(0);
    this.api.close_v2(this.handle);
    this.afterClose?.();
  }

  private abandonStatements(): void {
    for (const { handle } of this.running) this.api.finalize(handle);
    this.running.clear();
  }
}

class Connections implements Service {
  readonly open = new Set<Connection>();

  close(): void {
    for (const connection of this.open) connection.retire();
  }

  recover(): void {
    for (const connection of this.open) connection.recover();
  }
}
