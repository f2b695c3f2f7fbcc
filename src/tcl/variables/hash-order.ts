import { identity } from '../encodings/unicode';
import { fromBytes } from '../values/bytes';
import { type Key, str } from '../values/value';

// Scripts print arrays without sorting them, and tcllib returns its dicts from `array get`. To give
// the same output, these functions work out the order in which tclsh would walk its hash table.

/** The table starts with 4 buckets, and grows fourfold when it holds 3 entries for each. */
export function bucketCount(growths: number): number {
  return 4 << (2 * growths);
}

export function isDueToGrow(entries: number, growths: number): boolean {
  return entries >= 3 * bucketCount(growths);
}

function hashOf(bytes: string, isEncoded: boolean): number {
  let hash = 0;
  for (let index = 0; index < bytes.length; index++) {
    const code = bytes.charCodeAt(index);
    // Tcl hashes its own UTF-8.
    if (!isEncoded && (code === 0 || code > 0x7f)) return hashOf(fromBytes(identity.encode(bytes)), true);
    hash = (hash * 9 + code) | 0;
  }
  return hash;
}

export function bucketOf(key: Key, growths: number): number {
  return hashOf(str(key), false) & (bucketCount(growths) - 1);
}

/** Orders the keys that are wanted, given oldest first. `growths` has the first position filled after each growth. */
export function tableOrder<K extends Key>(
  keys: readonly K[],
  growths: readonly number[],
  isWanted: (position: number) => boolean = () => true,
): K[] {
  if (keys.length <= 1) return keys.filter((_, position) => isWanted(position));
  // Each bucket is a ring of positions that count from 1, held by its last.
  const lasts = new Array<number>(bucketCount(growths.length)).fill(0);
  const nexts = new Array<number>(keys.length + 1).fill(0);
  let count = 0;
  for (let position = 1, generation = 0; position <= keys.length; position++) {
    while (generation < growths.length && growths[generation] < position) generation++;
    if (!isWanted(position - 1)) continue;
    const bucket = bucketOf(keys[position - 1], growths.length);
    const last = lasts[bucket] || position;
    nexts[position] = nexts[last];
    nexts[last] = position;
    // A new entry goes to the front of its bucket, and each growth since has reversed the bucket.
    lasts[bucket] = (growths.length - generation) % 2 === 0 ? last : position;
    count++;
  }
  const ordered = new Array<K>(count);
  for (let bucket = 0, filled = 0; filled < count; bucket++) {
    const last = lasts[bucket];
    for (let position = nexts[last]; position !== 0; position = position === last ? 0 : nexts[position]) {
      ordered[filled++] = keys[position - 1];
    }
  }
  return ordered;
}

/** The order of `array names` after setting these distinct keys, in this order, in a new array. */
export function hashOrder<K extends Key>(keys: Iterable<K>, isWanted?: (key: K) => boolean): K[] {
  const all = [...keys];
  const growths: number[] = [];
  while (isDueToGrow(all.length, growths.length)) growths.push(3 * bucketCount(growths.length));
  return tableOrder(all, growths, isWanted && ((position) => isWanted(all[position])));
}
