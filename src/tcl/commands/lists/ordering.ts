import { TclError } from '#tcl/errors';
import { compareStrings } from '#tcl/expr/operators';
import { foldCase } from '#tcl/values/glob-match';
import { asIndex } from '#tcl/values/indices';
import { asList, listItems } from '#tcl/values/list';
import { asDouble, asWide } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { compareDictionary } from './dictionary-order';

// What `lsort` and `lsearch` share: the ways to compare elements, and `-index`.

export type OrderName = '-ascii' | '-dictionary' | '-integer' | '-real';

export const ORDER_OPTIONS = {
  '-ascii': 'Compares as strings; the default.',
  '-dictionary': 'Compares runs of digits as numbers, and letters without their case.',
  '-integer': 'Compares as integers.',
  '-real': 'Compares as doubles.',
  '-nocase': 'Ignores the case of letters.',
  '-increasing': 'The least comes first; the default.',
  '-decreasing': 'The greatest comes first.',
  '-index indexList': 'Compares this element of each sublist.',
};

/** `key` converts an element once, for `compare` to use many times. */
export interface Ordering {
  key(element: Value): Value;
  compare(a: Value, b: Value): number;

  /** Gives each key a number, such that keys whose numbers differ are in the order of those. */
  rank?(keys: readonly Value[]): Float64Array;
}

function compareNumeric(a: Value, b: Value): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

function rankNumbers(keys: readonly Value[]): Float64Array {
  const ranks = new Float64Array(keys.length);
  for (let position = 0; position < keys.length; position++) ranks[position] = Number(keys[position]);
  return ranks;
}

const RANKED_LENGTH = 8;

/** Reads the characters after those that all the keys share as digits, in as small a base as will do. */
function rankTexts(keys: readonly string[]): Float64Array {
  const [first] = keys;
  let shared = first.length;
  for (const key of keys) {
    let index = 0;
    while (index < shared && index < key.length && key.charCodeAt(index) === first.charCodeAt(index)) index++;
    shared = index;
  }
  let [lowest, highest] = [0xffff, 0];
  for (const key of keys) {
    for (let index = Math.min(key.length, shared + RANKED_LENGTH) - 1; index >= shared; index--) {
      lowest = Math.min(lowest, key.charCodeAt(index));
      highest = Math.max(highest, key.charCodeAt(index));
    }
  }
  const base = Math.max(highest - lowest, 0) + 2;
  const end = shared + Math.min(RANKED_LENGTH, Math.floor(53 / Math.log2(base)));
  const ranks = new Float64Array(keys.length);
  for (let position = 0; position < keys.length; position++) {
    const key = keys[position];
    let rank = 0;
    for (let index = shared; index < end; index++) {
      rank = rank * base + (index < key.length ? key.charCodeAt(index) - lowest + 1 : 0);
    }
    ranks[position] = rank;
  }
  return ranks;
}

export function ordering(name: OrderName, ignoreCase: boolean): Ordering {
  if (name === '-integer') return { key: asWide, compare: compareNumeric, rank: rankNumbers };
  if (name === '-real') return { key: asDouble, compare: compareNumeric, rank: rankNumbers };
  if (name === '-dictionary') return { key: str, compare: compareDictionary };
  return { key: ignoreCase ? (element) => foldCase(str(element)) : str, compare: compareStrings, rank: rankTexts };
}

export function missingArgument(message: string): TclError {
  return new TclError(message, ['TCL', 'ARGUMENT', 'MISSING']);
}

/** The argument of `-index`, checked. */
export function parseIndexPath(value: Value | undefined): readonly Value[] {
  if (value === undefined) throw missingArgument('"-index" option must be followed by list index');
  const path = listItems(value);
  const last = 2 ** 31 - 2;
  for (const index of path) {
    const position = asIndex(index, last);
    if (position < 0 || position > last) {
      throw new TclError(`index "${index}" cannot select an element from any list`, [
        'TCL',
        'VALUE',
        'INDEXOUTOFRANGE',
      ]);
    }
  }
  return path;
}

/** The nested element that `-index` picks. `positions`, if given, receives each step as a number. */
export function select(element: Value, path: readonly Value[], positions?: number[]): Value {
  let value = element;
  for (const index of path) {
    const elements = asList(value);
    const position = asIndex(index, elements.length - 1);
    if (position < 0 || position >= elements.length) {
      throw new TclError(`element ${position} missing from sublist "${value}"`, [
        'TCL',
        'OPERATION',
        'LSORT',
        'INDEXFAILED',
      ]);
    }
    positions?.push(position);
    value = elements.at(position);
  }
  return value;
}
