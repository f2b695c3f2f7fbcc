import type { Value } from '#tcl/values/value';
import type { Ordering } from './ordering';

type Comparison = (a: number, b: number) => number;

/** Fewer keys than this are quicker to compare than to rank. */
const MANY = 200;

const DIGIT_BITS = 10;
const RADIX = 1 << DIGIT_BITS;
const MAX_GRADE = RADIX ** 3 - 1;

/**
 * The positions of `keys` in sorted order, equal keys staying as they were. Many keys are first sorted
 * by their ranks, which takes no comparisons and leaves only close neighbours to be compared.
 */
export function sortedPositions(keys: readonly Value[], { compare, rank }: Ordering, direction: 1 | -1): Int32Array {
  const { length } = keys;
  const comparison: Comparison = (a, b) => direction * compare(keys[a], keys[b]);
  const [positions, spare] = [new Int32Array(length), new Int32Array(length)];
  for (let position = 0; position < length; position++) positions[position] = position;
  if (rank === undefined || length < MANY) {
    mergeSort(positions, spare, 0, length, comparison);
    return positions;
  }
  const grades = gradesOf(rank(keys), direction);
  sortByDigit(positions, spare, grades, 0);
  sortByDigit(spare, positions, grades, DIGIT_BITS);
  sortByDigit(positions, spare, grades, 2 * DIGIT_BITS);
  for (let start = 0, end = 1; start < length; start = end++) {
    while (end < length && grades[spare[end]] === grades[spare[start]]) end++;
    mergeSort(spare, positions, start, end, comparison);
  }
  return spare;
}

/** Scales ranks to integers of three digits. With an infinite rank among them, all come out as 0. */
function gradesOf(ranks: Float64Array, direction: 1 | -1): Int32Array {
  let [least, greatest] = [Infinity, -Infinity];
  for (let position = 0; position < ranks.length; position++) {
    least = Math.min(least, ranks[position]);
    greatest = Math.max(greatest, ranks[position]);
  }
  const origin = direction > 0 ? least : greatest;
  const scale = (direction * MAX_GRADE) / (greatest - least);
  const grades = new Int32Array(ranks.length);
  for (let position = 0; position < ranks.length; position++) grades[position] = (ranks[position] - origin) * scale;
  return grades;
}

/** One pass of a radix sort. */
function sortByDigit(from: Int32Array, to: Int32Array, grades: Int32Array, shift: number): void {
  const starts = new Int32Array(RADIX + 1);
  for (let position = 0; position < grades.length; position++)
    starts[((grades[position] >> shift) & (RADIX - 1)) + 1]++;
  for (let digit = 1; digit < RADIX; digit++) starts[digit] += starts[digit - 1];
  for (let index = 0; index < from.length; index++) {
    to[starts[(grades[from[index]] >> shift) & (RADIX - 1)]++] = from[index];
  }
}

/** Sorts `positions` from `start` up to `end`. It makes the comparisons that tclsh makes, which a script can see. */
function mergeSort(positions: Int32Array, spare: Int32Array, start: number, end: number, compare: Comparison): void {
  if (end - start < 2) return;
  const middle = start + (1 << (31 - Math.clz32(end - start - 1)));
  mergeSort(positions, spare, start, middle, compare);
  mergeSort(positions, spare, middle, end, compare);
  for (let index = start; index < middle; index++) spare[index] = positions[index];
  for (let left = start, right = middle, next = start; left < middle; next++) {
    const takesLeft = right === end || compare(spare[left], positions[right]) <= 0;
    positions[next] = takesLeft ? spare[left++] : positions[right++];
  }
}
