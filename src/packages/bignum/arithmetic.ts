/** The operations of `math::bignum` that BigInt lacks, or has without Tcl's errors and limits. */

import { bitLength, modularPower, unsignedFromBytes } from '#engine/integers';
import { secureRandomBytes } from '#engine/random';
import { TclError } from '#tcl/errors';
import { asInteger } from '#tcl/values/numbers';
import type { Value } from '#tcl/values/value';
import { magnitude } from './value';

/** Beyond this, one multiplication takes many seconds. */
const MAX_BITS = 2 ** 26;

export function checkBitLength(bits: number): number {
  if (bits <= MAX_BITS) return bits;
  throw new TclError(`result exceeds max size for a bignum (${MAX_BITS} bits)`, ['TCL', 'MEMORY']);
}

/** A count of bits or atoms, or the position of one. */
export function asCount(value: Value): number {
  const count = Number(asInteger(value));
  if (count < 0) throw new TclError(`expected a non-negative integer but got "${count}"`, ['TCL', 'VALUE', 'NUMBER']);
  return count;
}

export function compare(a: bigint, b: bigint): number {
  return Number(a > b) - Number(a < b);
}

export function divisor(integer: bigint): bigint {
  if (integer === 0n) throw new TclError('Division by zero');
  return integer;
}

/** The remainder that has the sign of the modulus. */
export function modulo(integer: bigint, modulus: bigint): bigint {
  return ((integer % divisor(modulus)) + modulus) % modulus;
}

export function power(base: bigint, exponent: bigint): bigint {
  checkExponent(exponent);
  // The powers of 0, 1 and -1 repeat, so the exponent may have any size.
  if (magnitude(base) <= 1n) return exponent === 0n ? 1n : base ** (2n - (exponent & 1n));
  checkBitLength((bitLength(base) - 1) * Number(exponent));
  return base ** exponent;
}

export function powerModulo(base: bigint, exponent: bigint, modulus: bigint): bigint {
  checkExponent(exponent);
  return modulo(modularPower(base, exponent, magnitude(divisor(modulus))), modulus);
}

function checkExponent(exponent: bigint): void {
  if (exponent < 0n) throw new TclError('Negative exponent: it must be zero or more');
}

/** Newton's method, from above. */
export function squareRoot(integer: bigint): bigint {
  if (integer < 0n) throw new TclError('Square root of a negative number');
  let root = 1n << BigInt((bitLength(integer) + 1) >> 1);
  while (root * root > integer) root = (root + integer / root) >> 1n;
  return root;
}

export function randomBits(count: number): bigint {
  return BigInt.asUintN(count, unsignedFromBytes(secureRandomBytes(Math.ceil(checkBitLength(count) / 8))));
}

/** Bits are those of the magnitude, not of two's complement. */
export function hasBit(integer: bigint, position: number): boolean {
  return ((magnitude(integer) >> BigInt(position)) & 1n) === 1n;
}

export function withBit(integer: bigint, position: number, isSet: boolean): bigint {
  if (hasBit(integer, position) === isSet) return integer;
  const size = magnitude(integer) ^ (1n << BigInt(checkBitLength(position)));
  return integer < 0n ? -size : size;
}
