/** tcllib's big numbers: the list `bignum sign atom ...`, with 16-bit atoms and the lowest first. */

import { unsignedFromBytes, unsignedToBytes } from '#engine/integers';
import { abbreviate, TclError } from '#tcl/errors';
import { ListLike, list, listItems, type TclList } from '#tcl/values/list';
import { toNumber } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';

export const ATOM_BITS = 16;
export const ATOM_MASK = 0xffff;

/** The items before the first atom. */
export const HEADER_LENGTH = 2;

/** Arithmetic passes the integer along; the list is made only if a script looks at it. */
class Bignum extends ListLike {
  private listForm: TclList | undefined = undefined;

  constructor(readonly integer: bigint) {
    super();
  }

  override toList(): TclList {
    if (this.listForm === undefined) {
      const bytes = unsignedToBytes(magnitude(this.integer), 1).reverse();
      const items: Value[] = ['bignum', this.integer < 0n ? 1 : 0];
      for (let at = 0; at < bytes.length; at += 2) items.push(bytes[at] | ((bytes[at + 1] ?? 0) << 8));
      this.listForm = list(items);
    }
    return this.listForm;
  }

  override isEmpty(): boolean {
    return false;
  }

  override toString(): string {
    return this.toList().toString();
  }
}

export function magnitude(integer: bigint): bigint {
  return integer < 0n ? -integer : integer;
}

export function bignum(integer: bigint): Value {
  return new Bignum(integer);
}

/** The integer that a bignum stands for. A plain 0 or 1 counts as one. */
export function asBignum(value: Value): bigint {
  if (value instanceof Bignum) return value.integer;
  const [label, sign, ...atoms] = listItems(value);
  if (sign === undefined && /^[01]$/.test(str(label ?? ''))) return BigInt(str(label));
  if (atoms.length === 0 || str(label) !== 'bignum' || !/^[01]$/.test(str(sign))) throw notABignum(value);
  const bytes = Buffer.alloc(atoms.length * 2);
  for (const [index, item] of atoms.entries()) {
    const atom = toNumber(item);
    if (typeof atom !== 'number' || atom < 0 || atom > ATOM_MASK) throw notABignum(value);
    bytes.writeUInt16LE(atom, index * 2);
  }
  const size = unsignedFromBytes(bytes.reverse());
  return str(sign) === '1' ? -size : size;
}

function notABignum(value: Value): TclError {
  // A list of atoms may be part of a private key.
  return new TclError(`expected math::bignum value got "${abbreviate(str(value), 24)}"`);
}
