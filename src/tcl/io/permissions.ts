import { TclError } from '../errors';
import { toNumber } from '../values/numbers';
import { str, type Value } from '../values/value';

const LISTING = /^[r-][w-][xsS-][r-][w-][xsS-][r-][w-][xtT-]$/;
const CLAUSE = /^([ugoa]*)([-+=])([rwxst]*)$/;
const WHO_BITS: Readonly<Record<string, number>> = { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 };
const WHAT_BITS: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };

/** Reads permissions as a number, as `rwxr-xr-x`, or as changes such as `u+x,go-w` to the current ones. */
export function parsePermissions(value: Value, current: () => number): number {
  const number = toNumber(value);
  if (typeof number === 'number') return number & 0o7777;
  const text = str(value);
  let mode = current() & 0o7777;
  if (LISTING.test(text)) return parseListing(text);
  for (const clause of text === '' ? [] : text.split(',')) {
    const match = CLAUSE.exec(clause);
    if (!match) throw new TclError(`unknown permission string format "${text}"`, ['TCL', 'VALUE', 'PERMISSION']);
    const who = unionOf(match[1] || 'a', WHO_BITS);
    const bits = who & unionOf(match[3], WHAT_BITS);
    if (match[2] === '-') mode &= ~bits;
    else mode = (match[2] === '=' ? mode & ~who : mode) | bits;
  }
  return mode;
}

function unionOf(letters: string, bits: Readonly<Record<string, number>>): number {
  return [...letters].reduce((union, letter) => union | bits[letter], 0);
}

function parseListing(text: string): number {
  let mode = 0;
  for (const [index, letter] of [...text].entries()) {
    if ('rwxst'.includes(letter)) mode |= 0o400 >> index;
    if ('sStT'.includes(letter)) mode |= 0o4000 >> Math.floor(index / 3);
  }
  return mode;
}
