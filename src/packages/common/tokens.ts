import { TclError } from '#tcl/errors';
import { str, type Value } from '#tcl/values/value';

/** What an `Init` command has started and no `Final` has yet ended, under names such as `::sha1::1`. */
class Tokens<T> {
  private readonly open = new Map<string, T>();
  private issued = 0;

  constructor(private readonly namespace: string) {}

  add(state: T): string {
    const token = `${this.namespace}::${++this.issued}`;
    this.open.set(token, state);
    return token;
  }

  get(token: Value): T {
    const state = this.open.get(str(token));
    if (state !== undefined) return state;
    // The word is not quoted: a script that mixes up its arguments passes a key here.
    const message = `invalid token: pass the result of an Init command of ${this.namespace}, before its Final`;
    throw new TclError(message, ['TCL', 'LOOKUP', 'TOKEN']);
  }

  remove(token: Value): T {
    const state = this.get(token);
    this.open.delete(str(token));
    return state;
  }
}

export type TokenService<T> = new () => Tokens<T>;

/** A class for `interp.service`, which keeps the tokens of one namespace. */
export function tokenService<T>(namespace: string): TokenService<T> {
  return class extends Tokens<T> {
    constructor() {
      super(namespace);
    }
  };
}
