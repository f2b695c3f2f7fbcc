import { foldCase } from '../values/glob-match';
import { CLASS_MEMBERS, type ClassName } from './character-classes';

/** Sorted, separate ranges of UTF-16 code units, which are what Tcl 8.6 counts as characters. */
export type CharSet = readonly CharRange[];
export type CharRange = readonly [first: number, last: number];

const LAST_CHAR = 0xffff;

export const ANY_CHAR: CharSet = [[0, LAST_CHAR]];

export function singleChar(code: number): CharSet {
  return [[code, code]];
}

/** The set that holds some ranges, given in any order. */
export function union(ranges: readonly CharRange[]): CharSet {
  const merged: [number, number][] = [];
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(set: CharSet): CharSet {
  const gaps: CharRange[] = [];
  let next = 0;
  for (const [first, last] of set) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  if (next <= LAST_CHAR) gaps.push([next, LAST_CHAR]);
  return gaps;
}

export function hasChar(set: CharSet, code: number): boolean {
  const range = set.find(([, last]) => last >= code);
  return range !== undefined && range[0] <= code;
}

export function overlaps(a: CharSet, b: CharSet): boolean {
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    if (a[i][1] < b[j][0]) i++;
    else if (b[j][1] < a[i][0]) j++;
    else return true;
  }
  return false;
}

/** A range, with the other cases of each of its letters. */
export function withBothCases([first, last]: CharRange): CharSet {
  const ranges: CharRange[] = [[first, last]];
  for (let code = first; code <= last; code++) {
    const char = String.fromCharCode(code);
    for (const other of [foldCase(char), char.toUpperCase()]) {
      if (other !== char && other.length === 1) ranges.push([other.charCodeAt(0), other.charCodeAt(0)]);
    }
  }
  return union(ranges);
}

/** Whether `[[:name:]]` is valid. Word characters can be named only as `\w`. */
export function isClassName(name: string): name is ClassName {
  return name !== 'word' && Object.hasOwn(CLASS_MEMBERS, name);
}

const classes: Partial<Record<ClassName, CharSet>> = {};
let everyChar: string | undefined;

/** The members of a class, read on first use from JavaScript's Unicode tables. */
export function charClass(name: ClassName): CharSet {
  everyChar ??= listEveryChar();
  classes[name] ??= Array.from(everyChar.matchAll(new RegExp(`[${CLASS_MEMBERS[name]}]+`, 'gu')), (run) => [
    run.index,
    run.index + run[0].length - 1,
  ]);
  return classes[name];
}

export function isWordChar(code: number): boolean {
  if (code > 0x7f) return hasChar(charClass('word'), code);
  const lower = code | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || (code >= 0x30 && code <= 0x39) || code === 0x5f;
}

function listEveryChar(): string {
  const codes = new Uint16Array(LAST_CHAR + 1);
  for (let code = 0; code <= LAST_CHAR; code++) codes[code] = code;
  return Buffer.from(codes.buffer).toString('utf16le');
}
