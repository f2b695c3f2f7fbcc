/** Writes allowed beyond the array's length, so that a short one is not copied all the time. */
const SLACK = 8;
const LONG = 8192;

/** An array up to this long is as quick to copy as to share. */
export const CHEAP_TO_COPY = 16;

/**
 * The old contents of an array that successive versions of a list or dict share.
 *
 * Values are immutable, yet `lset` and `dict set` must not copy. So the newest version writes in
 * place and notes here what it overwrote. An older version that is ever read again, which is rare,
 * rebuilds an array of its own from these notes.
 */
export class Journal<T> {
  /** For each write, the position and what was there. */
  private readonly entries: (number | T)[] = [];

  /** The number of writes so far. */
  version = 0;

  /** Set once the array has been lent out, after which nobody may write to it. */
  sealed = false;

  private draftsWanted = 0;

  /** A draft starts as a copy. That pays for a short array, or once it was wanted often enough to spread the cost. */
  isWorthCopying(length: number): boolean {
    return length <= CHEAP_TO_COPY || ++this.draftsWanted * CHEAP_TO_COPY > length;
  }

  /** Starting afresh after `length` writes bounds the journal, at one copied element a write. */
  acceptsWrite(length: number): boolean {
    return !this.sealed && this.version < length + SLACK;
  }

  write(array: T[], position: number, value: T): void {
    // Comparing strings could take longer than the write.
    if (typeof value === 'number' && array[position] === value) return;
    // A long journal takes its full size at once, since growing by steps would fill three times the memory.
    if (this.version === Math.max(LONG, array.length >> 3)) this.entries.length = 2 * (array.length + SLACK);
    this.entries[2 * this.version] = position;
    this.entries[2 * this.version + 1] = array[position];
    this.version++;
    array[position] = value;
  }

  /** A copy of `length` elements from `start`, as they were at `version`. */
  restore(array: T[], start: number, length: number, version: number): T[] {
    const copy = array.slice(start, start + length);
    for (let entry = this.version - 1; entry >= version; entry--) {
      const position = (this.entries[2 * entry] as number) - start;
      if (position >= 0 && position < length) copy[position] = this.entries[2 * entry + 1] as T;
    }
    return copy;
  }
}
