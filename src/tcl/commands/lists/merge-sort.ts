import type { Value } from '../../values/value';
import type { Ordering } from './ordering';

/**
 * The positions of `keys` in sorted order, equal keys staying as they were. V8's own sort cannot
 * compile the comparison into its loop, and takes twice as long.
 */
export function sortedPositions(keys: readonly Value[], compare: Ordering['compare'], direction: 1 | -1): Int32Array {
  const { length } = keys;
  let from = new Int32Array(length);
  let to = new Int32Array(length);
  for (let position = 0; position < length; position++) from[position] = position;

  const merge = (start: number, middle: number, end: number): void => {
    let left = start;
    let right = middle;
    for (let next = start; next < end; next++) {
      const takesLeft =
        right === end || (left < middle && direction * compare(keys[from[left]], keys[from[right]]) <= 0);
      to[next] = from[takesLeft ? left++ : right++];
    }
  };

  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      merge(start, Math.min(start + width, length), Math.min(start + 2 * width, length));
    }
    [from, to] = [to, from];
  }
  return from;
}
