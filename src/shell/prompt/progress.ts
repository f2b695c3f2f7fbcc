/** A spinner for long work. Commands run without ever yielding, so another thread draws it. */

import { Worker } from 'node:worker_threads';
import { sleep } from '#tcl/io/sleep';

/** Only the worker enters and leaves `drawing`, so an interrupt never leaves the main thread holding a lock. */
const STATES = { off: 0, hidden: 1, allowed: 2, waiting: 3, drawing: 4, shown: 5 };

const LABEL_BYTES = 64;

interface Shared {
  readonly state: Int32Array;
  readonly startTime: Float64Array;
  readonly columns: Int32Array;
  readonly label: Uint8Array;
}

/** Runs in the worker, from its source text: it can use nothing else in this file. */
function spin({ state, startTime, columns, label }: Shared, states: typeof STATES): void {
  const { writeSync } = process.getBuiltinModule('node:fs');
  const [tickMs, quietTicksNeeded] = [100, 5];
  const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
  for (let quietTicks = 0; ; quietTicks++) {
    Atomics.wait(state, 0, states.off);
    Atomics.wait(neverSignalled, 0, 0, tickMs);
    if (Atomics.compareExchange(state, 0, states.allowed, states.waiting) === states.allowed) quietTicks = 0;
    const seen = Atomics.load(state, 0);
    const isDue = quietTicks >= quietTicksNeeded && (seen === states.waiting || seen === states.shown);
    if (!isDue || Atomics.compareExchange(state, 0, seen, states.drawing) !== seen) continue;
    const seconds = Math.floor((Date.now() - startTime[0]) / 1000);
    const text = `${'|/-\\'[quietTicks % 4]} ${Buffer.from(label).toString().trim()}, ${seconds} s (Ctrl-C stops it)`;
    try {
      writeSync(1, `\r${text.slice(0, columns[0] - 3)}\x1b[K`);
    } finally {
      Atomics.store(state, 0, states.shown);
    }
  }
}

export class Progress {
  private readonly shared: Shared = {
    state: new Int32Array(new SharedArrayBuffer(4)),
    startTime: new Float64Array(new SharedArrayBuffer(8)),
    columns: new Int32Array(new SharedArrayBuffer(4)),
    label: new Uint8Array(new SharedArrayBuffer(LABEL_BYTES)),
  };

  constructor(private readonly write: (text: string) => void) {
    const source = `(${spin})(...require('node:worker_threads').workerData)`;
    const worker = new Worker(source, { eval: true, execArgv: [], workerData: [this.shared, STATES] });
    // The prompt works as well without its spinner.
    worker.on('error', () => {}).unref();
  }

  start(columns: number): void {
    this.shared.startTime[0] = Date.now();
    this.shared.columns[0] = columns;
    this.describe();
    this.enter(STATES.allowed);
    Atomics.notify(this.shared.state, 0);
  }

  describe(work = 'working'): void {
    this.shared.label.set(Buffer.from(work.padEnd(LABEL_BYTES)).subarray(0, LABEL_BYTES));
  }

  /** Makes way for other output. */
  hide(): void {
    if (this.isOn) this.enter(STATES.hidden);
  }

  /** Lets the spinner come back after a quiet spell. */
  allow(): void {
    if (this.isOn) this.enter(STATES.allowed);
  }

  stop(): void {
    this.enter(STATES.off);
  }

  private get isOn(): boolean {
    return Atomics.load(this.shared.state, 0) !== STATES.off;
  }

  private enter(next: number): void {
    const { state } = this.shared;
    let seen = Atomics.load(state, 0);
    while (seen === STATES.drawing || Atomics.compareExchange(state, 0, seen, next) !== seen) {
      sleep(1);
      seen = Atomics.load(state, 0);
    }
    if (seen === STATES.shown) this.write('\r\x1b[K');
  }
}
