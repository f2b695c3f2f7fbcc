const SHORTEST_PAUSE_MS = 0.05;
const LONGEST_PAUSE_MS = 10;

let neverSignalled: Int32Array | undefined;

export function sleep(milliseconds: number): void {
  neverSignalled ??= new Int32Array(new SharedArrayBuffer(4));
  Atomics.wait(neverSignalled, 0, 0, milliseconds);
}

/** How long to rest after a number of fruitless tries. Node has no `poll`, so waiting is done by trying. */
export function pauseAfter(tries: number): number {
  return Math.min(SHORTEST_PAUSE_MS * 1.3 ** tries, LONGEST_PAUSE_MS);
}

/** Tries until there is a result. */
export function waitFor<T>(result: () => T | undefined): T {
  for (let tries = 0; ; tries++) {
    const value = result();
    if (value !== undefined) return value;
    sleep(pauseAfter(tries));
  }
}
