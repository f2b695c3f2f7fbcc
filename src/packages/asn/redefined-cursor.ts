import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { asInt, asInteger, type Integer } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { Cursor } from './header';
import { Redefinitions, type Replaceable } from './redefinitions';

/**
 * A cursor for a decoder. `command` is the decoder's name if others call it: a script's version may call the
 * original under another name, which must then do the work itself.
 */
export function cursorOver(data: Value, interp: Interp, command?: Replaceable): Cursor {
  const redefinitions = interp.service(Redefinitions);
  return redefinitions.all.size === 0 ? new Cursor(str(data)) : new RedefinedCursor(str(data), redefinitions, command);
}

/** Leaves each step to the script's own command for it, where there is one. */
class RedefinedCursor extends Cursor {
  constructor(
    data: string,
    private readonly redefinitions: Redefinitions,
    private readonly command: Replaceable | undefined,
  ) {
    super(data);
  }

  override byte(expected: string): number {
    // asnPeekTag takes nothing, and so looks at each byte with asnPeekByte.
    if (this.command === 'asnPeekTag') return this.peekedByte(expected);
    const byte = this.remaining > 0 ? this.delegate('asnGetByte', 'byte') : undefined;
    return byte === undefined ? super.byte(expected) : asInt(byte);
  }

  override take(count: number): string {
    return str(this.delegate('asnGetBytes', count, 'bytes') ?? super.take(count));
  }

  override length(): Integer {
    const given = this.remaining > 0 ? this.delegate('asnGetLength', 'length') : undefined;
    const length = given === undefined ? super.length() : asInteger(given);
    if (length < 0) throw new TclError(`Expected a length from asnGetLength, but got ${length}`);
    return length;
  }

  private peekedByte(expected: string): number {
    const offset = this.position;
    const byte = super.byte(expected);
    if (!this.redefinitions.all.has('asnPeekByte')) return byte;
    return asInt(this.redefinitions.decode('asnPeekByte', this.data, ['byte', offset], ['byte']).outputs[0]);
  }

  /** The last argument is the variable for the answer. */
  private delegate(name: Replaceable, ...args: Value[]): Value | undefined {
    if (name === this.command || !this.redefinitions.all.has(name)) return undefined;
    const { rest, outputs } = this.redefinitions.decode(name, this.rest(), args, args.slice(-1));
    this.data = rest;
    this.position = 0;
    return outputs[0];
  }
}
