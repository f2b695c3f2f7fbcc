/**
 * The old contents of an array that successive versions of a list or dict share.
 *
 * Values are immutable, yet `lset` and `dict set` must not copy. So the newest version writes in
 * place and notes here what it overwrote. An older version that is ever read again, which is rare,
 * rebuilds an array of its own from these notes.
 */
export class Journal<T> {
  private readonly positions: number[] = [];
  private readonly overwritten: T[] = [];

  /** The number of writes so far. */
  version = 0;

  /** Set once the array has been lent out, after which nobody may write to it. */
  sealed = false;

  /** Starting afresh after `length` writes bounds the journal, at one copied element a write. */
  acceptsWrite(length: number): boolean {
    return !this.sealed && this.version < length + 8;
  }

  write(array: T[], position: number, value: T): void {
    // Comparing strings could take longer than the write.
    if (typeof value === 'number' && array[position] === value) return;
    this.positions.push(position);
    this.overwritten.push(array[position]);
    this.version++;
    array[position] = value;
  }

  /** A copy of the first `length` elements as they were at `version`. */
  restore(array: T[], length: number, version: number): T[] {
    const copy = array.slice(0, length);
    for (let entry = this.version - 1; entry >= version; entry--) {
      if (this.positions[entry] < length) copy[this.positions[entry]] = this.overwritten[entry];
    }
    return copy;
  }
}
