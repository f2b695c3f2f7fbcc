import { TclError } from '#tcl/errors';
import { asInt } from '#tcl/values/numbers';
import type { Value } from '#tcl/values/value';

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';
const RADIX_OF_PREFIX = new Map([
  ['0x', 16],
  ['ox', 8],
  ['bx', 2],
]);

/** So many digits of any radix are exact in a double. */
const SAFE_DIGITS = 10;

export function asRadix(value: Value): number {
  const radix = asInt(value);
  if (radix > DIGITS.length) throw new TclError('base too big for string convertion');
  if (radix < 2) throw new TclError(`base ${radix} is too small for string conversion: use 2 to 36`);
  return radix;
}

/** Reads an integer. With a radix of 0, its prefix decides, and without one it is decimal. */
export function parseInteger(text: string, givenRadix: Value): bigint {
  const trimmed = text.trim();
  const isNegative = trimmed.startsWith('-');
  const unsigned = isNegative ? trimmed.slice(1) : trimmed;
  const prefixRadix = RADIX_OF_PREFIX.get(unsigned.slice(0, 2).toLowerCase());
  const radix = asInt(givenRadix) === 0 ? (prefixRadix ?? 10) : asRadix(givenRadix);
  const digits = radix === prefixRadix ? unsigned.slice(2) : unsigned;
  const stray = new RegExp(`[^${DIGITS.slice(0, radix)}]`).exec(digits);
  if (stray) throw new TclError(`Illegal char '${stray[0]}' for base ${radix}`);
  const size = parseDigits(digits, radix);
  return isNegative ? -size : size;
}

function parseDigits(digits: string, radix: number): bigint {
  if (digits.length <= SAFE_DIGITS) return BigInt(Number.parseInt(`0${digits}`, radix));
  if (radix === 10 || radix === 16) return BigInt(radix === 10 ? digits : `0x${digits}`);
  // Halving keeps a long number from taking quadratic time.
  const lowLength = digits.length >> 1;
  const high = parseDigits(digits.slice(0, -lowLength), radix);
  return high * BigInt(radix) ** BigInt(lowLength) + parseDigits(digits.slice(-lowLength), radix);
}
