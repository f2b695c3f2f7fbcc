import type { Key } from '../values/value';

// Scripts print arrays without sorting them, and tcllib returns its dicts from `array get`. To give
// the same output, these functions work out the order in which tclsh would walk its hash table.

/** The table starts with 4 buckets, and grows fourfold when it holds 3 entries for each. */
export function bucketCount(growths: number): number {
  return 4 << (2 * growths);
}

export function isDueToGrow(entries: number, growths: number): boolean {
  return entries >= 3 * bucketCount(growths);
}

export function bucketOf(key: Key, growths: number): number {
  const text = `${key}`;
  // Tcl hashes its own UTF-8, in which NUL is two bytes.
  const bytes = /[^\x01-\x7f]/.test(text) ? Buffer.from(text).toString('latin1').replaceAll('\0', '\xc0\x80') : text;
  let hash = 0;
  for (let i = 0; i < bytes.length; i++) hash = (hash * 9 + bytes.charCodeAt(i)) | 0;
  return hash & (bucketCount(growths) - 1);
}

export interface HashEntry {
  readonly name: Key;

  /** How often the table had grown when this entry was added. */
  readonly generation: number;
}

/** Orders entries, given oldest first, of a table that has grown `growths` times. */
export function inTableOrder<T extends HashEntry>(entries: Iterable<T>, growths: number): T[] {
  const buckets = new Array<T[] | undefined>(bucketCount(growths));
  for (const entry of entries) {
    const index = bucketOf(entry.name, growths);
    const bucket = buckets[index];
    // A new entry goes to the front of its bucket, and each growth since has reversed the bucket.
    if (bucket === undefined) buckets[index] = [entry];
    else if ((growths - entry.generation) % 2 === 0) bucket.unshift(entry);
    else bucket.push(entry);
  }
  return buckets.flat() as T[];
}

/** The order of `array names` after setting these distinct keys, in this order, in a new array. */
export function hashOrder<K extends Key>(keys: Iterable<K>): K[] {
  const entries: { name: K; generation: number }[] = [];
  let growths = 0;
  for (const name of keys) {
    entries.push({ name, generation: growths });
    if (isDueToGrow(entries.length, growths)) growths++;
  }
  return inTableOrder(entries, growths).map((entry) => entry.name);
}
