const ENTRY_OVERHEAD = 128;

/** However long they are, at least this many recent entries stay. */
const MIN_ENTRIES = 8;

/**
 * What was last derived from each of some strings: their list form, prepared script or pattern.
 * It holds two generations of about `budget` characters; an entry that is used moves to the newer.
 */
export class TextCache<T> {
  private recent = new Map<string, T>();
  private older = new Map<string, T>();
  private spent = 0;

  constructor(private readonly budget: number) {}

  get(text: string): T | undefined {
    const recent = this.recent.get(text);
    if (recent !== undefined) return recent;
    const older = this.older.get(text);
    return older === undefined ? undefined : this.set(text, older);
  }

  set(text: string, derived: T): T {
    if (this.spent >= this.budget) {
      this.older = this.recent;
      this.recent = new Map();
      this.spent = 0;
    }
    this.spent += Math.min(text.length + ENTRY_OVERHEAD, this.budget / MIN_ENTRIES);
    this.recent.set(text, derived);
    return derived;
  }
}
