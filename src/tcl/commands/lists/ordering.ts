import { TclError } from '../../errors';
import { compareStrings } from '../../expr/operators';
import { foldCase } from '../../glob-match';
import { asIndex } from '../../values/indices';
import { asList, listItems } from '../../values/list';
import { asDouble, asWide } from '../../values/numbers';
import { str, type Value } from '../../values/value';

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
}

function compareNumeric(a: Value, b: Value): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

export function ordering(name: OrderName, ignoreCase: boolean): Ordering {
  if (name === '-integer') return { key: asWide, compare: compareNumeric };
  if (name === '-real') return { key: asDouble, compare: compareNumeric };
  if (name === '-dictionary') return { key: str, compare: compareDictionary };
  return { key: ignoreCase ? (element) => foldCase(str(element)) : str, compare: compareStrings };
}

function isDigit(text: string, position: number): boolean {
  const code = text.charCodeAt(position);
  return code >= 0x30 && code <= 0x39;
}

/** Where the digits that start at `start` lose their leading zeros, and where they end. */
function digitRun(text: string, start: number): [significant: number, end: number] {
  let significant = start;
  while (text[significant] === '0' && isDigit(text, significant + 1)) significant++;
  let end = significant;
  while (isDigit(text, end)) end++;
  return [significant, end];
}

/** Runs of digits compare as numbers. Case and leading zeros count only to break a tie. */
function compareDictionary(left: string, right: string): number {
  let [l, r, tieBreak] = [0, 0, 0];
  while (l < left.length && r < right.length) {
    if (isDigit(left, l) && isDigit(right, r)) {
      const [[leftStart, leftEnd], [rightStart, rightEnd]] = [digitRun(left, l), digitRun(right, r)];
      const order =
        leftEnd - leftStart - (rightEnd - rightStart) ||
        compareStrings(left.slice(leftStart, leftEnd), right.slice(rightStart, rightEnd));
      if (order !== 0) return order;
      tieBreak ||= leftStart - l - (rightStart - r);
      [l, r] = [leftEnd, rightEnd];
      continue;
    }
    const [a, b] = [left[l++], right[r++]];
    if (a === b) continue;
    const [lowerA, lowerB] = [a.toLowerCase(), b.toLowerCase()];
    if (lowerA !== lowerB) return compareStrings(lowerA, lowerB);
    tieBreak ||= a === lowerA ? 1 : -1;
  }
  return left.length - l - (right.length - r) || tieBreak;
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
