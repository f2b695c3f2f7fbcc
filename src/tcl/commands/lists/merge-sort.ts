import type { Value } from '../../values/value';
import type { Ordering } from './ordering';

/**
 * The positions of `keys` in sorted order, equal keys staying as they were. V8's own sort would call
 * back for every comparison; here the ranks settle most of them.
 */
export function sortedPositions(keys: readonly Value[], { compare, rank }: Ordering, direction: 1 | -1): Int32Array {
  const { length } = keys;
  const memory = new ArrayBuffer(16 * length);
  const ranks = new Float64Array(memory, 0, length);
  let from = new Int32Array(memory, 8 * length, length);
  let to = new Int32Array(memory, 12 * length, length);
  rank?.(keys, ranks);
  for (let position = 0; position < length; position++) from[position] = position;

  for (let width = 1; width < length; width *= 2) {
    for (let next = 0; next < length; ) {
      const middle = Math.min(next + width, length);
      const end = Math.min(middle + width, length);
      let left = next;
      let right = middle;
      while (left < middle && right < end) {
        const a = from[left];
        const b = from[right];
        const order = direction * (ranks[a] - ranks[b] || compare(keys[a], keys[b]));
        to[next++] = from[order <= 0 ? left++ : right++];
      }
      while (left < middle) to[next++] = from[left++];
      while (right < end) to[next++] = from[right++];
    }
    [from, to] = [to, from];
  }
  return from;
}
