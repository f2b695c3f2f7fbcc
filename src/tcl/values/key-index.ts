import type { Key } from './value';

/** Up to this many keys are quicker to compare than to hash. */
const FEW = 12;

/** Unknown in advance, so that a file cannot be made of keys that collide. */
const MULTIPLIER = 257 + 2 * Math.floor(Math.random() * 2 ** 20);

/** Keys that differ only at the end get neighbouring hashes, which is kind to the processor's cache. */
function hashOf(key: Key): number {
  if (typeof key === 'number') return key & 0x7fffffff;
  let hash = 0;
  for (let index = 0; index < key.length; index++) hash = (Math.imul(hash, MULTIPLIER) + key.charCodeAt(index)) | 0;
  return hash & 0x7fffffff;
}

/**
 * The keys of a dict or array in order of arrival, and the way from a key to its position. A `Map`
 * would do, but takes twice the memory, and much longer to make when it is small or to grow when large.
 */
export class KeyIndex {
  /**
   * Absent while there are few keys. For `capacity` buckets it holds the first position in each, then
   * for as many positions their hash and the next in their bucket. Positions count from 1 here.
   */
  private table: Int32Array | undefined = undefined;
  private capacity = 0;

  /** Takes over `keys`. */
  constructor(readonly keys: Key[] = []) {
    if (keys.length > FEW) this.grow();
  }

  /** The last position of a key, or -1. */
  find(key: Key): number {
    const { keys, table, capacity } = this;
    if (table === undefined) {
      let position = keys.length - 1;
      while (position >= 0 && keys[position] !== key) position--;
      return position;
    }
    const hash = hashOf(key);
    let position = table[hash % capacity] - 1;
    while (position >= 0 && (table[capacity + 2 * position] !== hash || keys[position] !== key)) {
      position = table[capacity + 2 * position + 1] - 1;
    }
    return position;
  }

  /** Gives a key a new position at the end. */
  add(key: Key): void {
    const count = this.keys.push(key);
    if (count <= this.capacity) this.enter(count - 1, hashOf(key));
    else if (count > FEW) this.grow();
  }

  private enter(position: number, hash: number): void {
    const table = this.table as Int32Array;
    const bucket = hash % this.capacity;
    table[this.capacity + 2 * position] = hash;
    table[this.capacity + 2 * position + 1] = table[bucket];
    table[bucket] = position + 1;
  }

  private grow(): void {
    const { keys, table: old, capacity: known } = this;
    this.capacity = 2 * keys.length + 1;
    this.table = new Int32Array(3 * this.capacity);
    for (let position = 0; position < keys.length; position++) {
      this.enter(position, old && position < known ? old[known + 2 * position] : hashOf(keys[position]));
    }
  }
}
