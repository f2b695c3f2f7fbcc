const SHORTEST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 10;
const INTERRUPT_DELAY_MS = 500;

/** The worker counts its reports in the first cell. Nothing ever changes the second. */
let cells: Int32Array | undefined;
let reportsHeard = 0;

export function sharedCells(): Int32Array {
  cells ??= new Int32Array(new SharedArrayBuffer(8));
  return cells;
}

export function sleep(milliseconds: number): void {
  Atomics.wait(sharedCells(), 1, 0, milliseconds);
}

/** Call on seeing the effect of a Ctrl-C. Another thread acts on it, and the script must not run on meanwhile. */
export function awaitInterrupt(): void {
  sleep(INTERRUPT_DELAY_MS);
}

/**
 * Rests after a number of fruitless tries, for `limit` milliseconds at most, or until the worker reports.
 * Node has no `poll`, so waiting is done by trying.
 */
export function pauseAfter(tries: number, limit = Infinity): void {
  Atomics.wait(sharedCells(), 0, reportsHeard, Math.min(SHORTEST_PAUSE_MS * 1.3 ** tries, LONGEST_PAUSE_MS, limit));
  reportsHeard = Atomics.load(sharedCells(), 0);
}

/** Tries until there is a result. */
export function waitFor<T>(result: () => T | undefined): T {
  for (let tries = 0; ; tries++) {
    const value = result();
    if (value !== undefined) return value;
    pauseAfter(tries);
  }
}

/** Milliseconds on a clock that is never set back. */
export function now(): number {
  return process.uptime() * 1000;
}
