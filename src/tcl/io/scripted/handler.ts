import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { Jump } from '#tcl/runtime/return-codes';
import { choose, chooseExactly } from '#tcl/values/choices';
import { list, listItems, toList } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import type { Access } from '../channel';
import { Channels } from '../channels';
import type { Direction } from '../device';

export const DIRECTIONS: readonly Direction[] = ['read', 'write'];

/** Reads a list such as `{read write}`. `what` names it in errors. */
export function parseDirections(value: Value, what: string): Access {
  const words = listItems(value).map((word) => choose(word, DIRECTIONS, what));
  if (words.length === 0) throw new TclError(`bad ${what} list: is empty`);
  return { read: words.includes('read'), write: words.includes('write') };
}

export function listDirections(access: Access): Value {
  return list(DIRECTIONS.filter((direction) => access[direction]));
}

/** The command prefix behind `chan create` or `chan push`, and the methods that it says it has. */
export class Handler<Method extends string> {
  private methods: readonly string[] = [];
  private readonly words: readonly Value[];

  constructor(
    readonly interp: Interp,
    private readonly prefix: Value,
    private readonly handle: string,
  ) {
    this.words = listItems(prefix);
  }

  initialize(access: Access, known: readonly Method[], required: readonly Method[]): void {
    const reply = this.call('initialize' as Method, listDirections(access));
    const context = `chan handler "${str(this.prefix)} initialize" returned`;
    const names = toList(reply)?.items();
    if (names === undefined) throw new TclError(`${context} non-list: ${str(reply)}`);
    try {
      this.methods = [...names].reverse().map((name) => chooseExactly(name, known, 'method'));
    } catch (error) {
      throw error instanceof TclError ? new TclError(`${context} ${error.message}`, error.errorCode) : error;
    }
    if (!required.every((method) => this.has(method))) throw this.fault('does not support all required methods');
  }

  has(method: Method): boolean {
    return this.methods.includes(method);
  }

  /** Fails if the handler has one method without another that it depends on. */
  checkPair(method: Method, partner: Method): void {
    if (this.has(method) && !this.has(partner)) throw this.fault(`supports "${method}" but not "${partner}"`);
  }

  fault(description: string): TclError {
    return new TclError(`chan handler "${str(this.prefix)}" ${description}`);
  }

  call(method: Method, ...args: Value[]): Value {
    const { interp } = this;
    if (interp.service(Channels).isClosed) {
      if (method === 'finalize') return '';
      throw new TclError('Owner lost');
    }
    const command = list([...this.words, method, this.handle, ...args]);
    try {
      return interp.eval(command, interp.globalFrame);
    } catch (thrown) {
      const error = thrown instanceof Jump ? badCode(thrown, command) : thrown;
      throw error instanceof TclError ? error.addContext(`chan handler subcommand "${method}"`) : error;
    }
  }

  /** For the methods whose failure Tcl ignores. */
  notify(method: Method, ...args: Value[]): void {
    try {
      if (this.has(method)) this.call(method, ...args);
    } catch (error) {
      if (!(error instanceof TclError)) throw error;
    }
  }
}

function badCode({ code, level }: Jump, command: Value): TclError {
  const error = new TclError(`chan handler returned bad code: ${level > 0 ? 2 : code}`);
  error.addCommand(str(command));
  return error;
}
