/** Scripts that SQLite calls: functions, collations, the busy handler and the trace. */

import { decodeUtf8 } from '#tcl/encodings/unicode';
import { TclError, tooDeep } from '#tcl/errors';
import { Jump } from '#tcl/runtime/return-codes';
import { formatList, listItems } from '#tcl/values/list';
import { asDouble, asInt, toNumber } from '#tcl/values/numbers';
import { flag, str, type Value } from '#tcl/values/value';
import type { Connection } from './connection';
import { OK, type Pointer } from './library';
import { bytesAt, datumOf, readValue, type SqlType } from './values';

const UTF8 = 1;
const RESULTS = { int64: 'result_int64', double: 'result_double', text: 'result_text', blob: 'result_blob' } as const;

/** C code runs on a stack of koffi's, whose overflow would end the process. */
const MAX_NESTING = 100;
let nesting = 0;

export interface SqlFunction {
  readonly script: Value;
  argumentCount: number;
  flags: number;
  type: SqlType;
}

export class Callbacks {
  readonly hooks: Record<'busy' | 'trace', Value> = { busy: '', trace: '' };

  /** SQLite hands back a place in one of these, so that one C function serves all of a kind. */
  private readonly functions: SqlFunction[] = [];
  private readonly collations: Value[] = [];
  private readonly registered = new Map<string, Pointer>();

  constructor(private readonly connection: Connection) {
    connection.afterClose = () => {
      for (const pointer of this.registered.values()) connection.api.ffi.unregister(pointer);
    };
  }

  addFunction(name: string, definition: SqlFunction): void {
    const { api, handle } = this.connection;
    const { argumentCount, flags } = definition;
    const entry = this.entry('void (void *, int, void *)', this.callFunction);
    this.connection.callsScripts = true;
    const id = this.functions.push(definition) - 1;
    const status = api.create_function(handle, name, argumentCount, UTF8 | flags, id, entry, null, null);
    // SQLite leaves no message when it refuses the arguments themselves.
    if (status !== OK && status !== api.errcode(handle)) {
      throw new TclError('cannot create the function: its name is too long, or it has too many arguments');
    }
    this.connection.check(status);
  }

  addCollation(name: string, script: Value): void {
    const { api, handle } = this.connection;
    const entry = this.entry('int (intptr_t, int, void *, int, void *)', this.compare);
    this.connection.callsScripts = true;
    this.connection.check(api.create_collation(handle, name, UTF8, this.collations.push(script) - 1, entry));
  }

  /** An empty script removes the hook. */
  setHook(hook: 'busy' | 'trace', script: Value): void {
    const { api, handle } = this.connection;
    const isSet = str(script) !== '';
    this.hooks[hook] = script;
    if (hook === 'busy') api.busy_handler(handle, isSet ? this.entry('int (void *, int)', this.onBusy) : null, null);
    else api.trace(handle, isSet ? this.entry('void (void *, const char *)', this.onTrace) : null, null);
  }

  private readonly callFunction = (context: Pointer, count: number, values: Pointer): void => {
    const { api, nullValue } = this.connection;
    const succeeded = this.guard(false, () => {
      const { script, type } = this.functions[api.user_data(context)];
      const pointers: Pointer[] = count === 0 ? [] : api.ffi.decode(values, 'void *', count);
      const args = Array.from(pointers, (pointer) => readValue(pointer) ?? nullValue);
      const [kind, ...rest] = datumOf(this.resultOf(script, args), type, "the function's result");
      api[RESULTS[kind]](context, ...rest);
      return true;
    });
    if (!succeeded) api.result_error(context, 'the function failed', -1);
  };

  private resultOf(script: Value, args: readonly Value[]): Value {
    const { interp } = this.connection;
    try {
      return args.length === 0 ? interp.eval(script) : interp.invoke([...listItems(script), ...args]);
    } catch (thrown) {
      if (thrown instanceof Jump && thrown.level > 0)
        return new Jump(thrown.code, thrown.value, 0, thrown.options).perform();
      throw thrown;
    }
  }

  private readonly compare = (id: number, size: number, text: Pointer, otherSize: number, other: Pointer): number =>
    this.guard(0, () => {
      const texts = [bytesAt(text, size), bytesAt(other, otherSize)].map((bytes) => decodeUtf8(bytes));
      return Math.sign(asDouble(this.connection.interp.eval(`${this.collations[id]} ${formatList(texts)}`)));
    });

  /** The script gives 0 to try again, and SQLite wants the opposite. */
  private readonly onBusy = (_: Pointer, tries: number): number =>
    this.guard(0, () => {
      const result = this.runHook('busy', tries);
      return flag(result !== undefined && (toNumber(result) === undefined || asInt(result) === 0));
    });

  private readonly onTrace = (_: Pointer, sql: string): void => {
    this.guard(undefined, () => this.runHook('trace', sql));
  };

  /** As in tclsh, a hook's error goes no further. It gives undefined here. */
  private runHook(hook: 'busy' | 'trace', argument: Value): Value | undefined {
    try {
      return this.connection.interp.eval(`${this.hooks[hook]} ${formatList([argument])}`);
    } catch (thrown) {
      if (thrown instanceof TclError || thrown instanceof Jump) return undefined;
      throw thrown;
    }
  }

  /** Keeps whatever `work` throws for the connection to throw later. Until then no other script runs. */
  private guard<T>(fallback: T, work: () => T): T {
    if (this.connection.thrown !== undefined) return fallback;
    const outer = nesting++;
    try {
      if (outer >= MAX_NESTING) throw tooDeep();
      return work();
    } catch (thrown) {
      this.connection.thrown = thrown instanceof Jump ? thrown.stray() : thrown;
      return fallback;
    } finally {
      nesting = outer;
    }
  }

  /** The address of a C function that calls `callback`. Each kind has a prototype of its own. */
  private entry(prototype: string, callback: (...args: never[]) => unknown): Pointer {
    const { ffi } = this.connection.api;
    const [result, ...parameters] = prototype.slice(0, -1).split(/ \(|, /);
    const pointer =
      this.registered.get(prototype) ?? ffi.register(callback, ffi.pointer(ffi.proto(result, parameters)));
    this.registered.set(prototype, pointer);
    return pointer;
  }
}
