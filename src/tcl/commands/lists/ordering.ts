import { TclError } from '../../errors';
import { compareStrings } from '../../expr/operators';
import { foldCase } from '../../glob-match';
import { asIndex } from '../../values/indices';
import { asList, listItems } from '../../values/list';
import { asDouble, asWide } from '../../values/numbers';
import { str, type Value } from '../../values/value';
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
  rank?(keys: readonly Value[], ranks: Float64Array): void;
}

function compareNumeric(a: Value, b: Value): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

function rankNumbers(keys: readonly Value[], ranks: Float64Array): void {
  for (let position = 0; position < keys.length; position++) ranks[position] = Number(keys[position]);
}

/** Ranks by the first six characters after those that all the keys share. */
function rankTexts(keys: readonly string[], ranks: Float64Array): void {
  let shared = keys[0];
  for (const key of keys) while (!key.startsWith(shared)) shared = shared.slice(0, Math.min(shared.length - 1, 64));
  for (let position = 0; position < keys.length; position++) {
    const key = keys[position];
    let rank = 0;
    let isCut = false;
    for (let index = shared.length; index < shared.length + 6; index++) {
      const digit: number = isCut || index >= key.length ? 0 : Math.min(key.charCodeAt(index) + 1, 257);
      isCut ||= digit === 257;
      rank = rank * 258 + digit;
    }
    ranks[position] = rank;
  }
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
