import type { Interp, Service } from '#tcl/interp';
import { Channels } from '../channels';
import { now, pauseAfter, sleep } from '../sleep';

export type Task = () => void;

/** Something that the event loop keeps asking for work, for as long as it is added. */
export interface EventSource {
  /** What can be done now, if anything. It must not wait. */
  poll(): Task | undefined;
}

interface Job {
  readonly owner: EventLoop;
  readonly task: Task;
}

interface Timer extends Job {
  readonly due: number;
}

/**
 * Timers, idle tasks and event sources, served in Tcl's order. It runs only while a script waits in it.
 * Parent and child interpreters share their queues, so that waiting in one serves them all.
 */
export class EventLoop implements Service {
  /** This interpreter's own. */
  readonly sources = new Set<EventSource>();

  /** The loops of the interpreters that have not ended. */
  private readonly family: Set<EventLoop>;

  /** Soonest last, so that the next is cheap to remove. */
  private readonly timers: Timer[];
  private readonly idleTasks: Set<Job>;
  private readonly ready: Task[];
  private readonly channels: Channels;

  constructor(private readonly interp: Interp) {
    const parent = interp.parent?.service(EventLoop);
    this.family = (parent?.family ?? new Set<EventLoop>()).add(this);
    this.timers = parent?.timers ?? [];
    this.idleTasks = parent?.idleTasks ?? new Set();
    this.ready = parent?.ready ?? [];
    this.channels = parent?.channels ?? interp.service(Channels);
  }

  /** Drops what a child interpreter was waiting for. */
  close(): void {
    if (this.interp.parent === undefined) return;
    this.family.delete(this);
    this.sources.clear();
    for (const timer of this.timers.splice(0)) if (timer.owner !== this) this.timers.push(timer);
    for (const job of this.idleTasks) if (job.owner === this) this.idleTasks.delete(job);
  }

  /** Runs a task after a delay. The result cancels it. */
  after(milliseconds: number, task: Task): () => void {
    const timer = { owner: this, due: now() + milliseconds, task };
    if (this.family.has(this)) this.timers.splice(this.countLaterThan(timer.due), 0, timer);
    return () => {
      const index = this.timers.indexOf(timer, this.countLaterThan(timer.due));
      if (index >= 0) this.timers.splice(index, 1);
    };
  }

  /** Runs a task when there is nothing else to do. The result cancels it. */
  whenIdle(task: Task): () => void {
    const entry = { owner: this, task };
    if (this.family.has(this)) this.idleTasks.add(entry);
    return () => this.idleTasks.delete(entry);
  }

  /** Serves one event if any is ready, and tells whether one was. */
  runOne(): boolean {
    if (this.ready.length === 0) this.gather();
    const task = this.ready.shift();
    if (task === undefined) return this.runIdleTasks();
    task();
    return true;
  }

  /** Runs the idle tasks that there are now, and tells whether there were any. */
  runIdleTasks(): boolean {
    const entries = [...this.idleTasks];
    for (const entry of entries) if (this.idleTasks.delete(entry)) entry.task();
    return entries.length > 0;
  }

  /** Serves events until something holds. Gives false if nothing is left that could bring it about. */
  runUntil(isDone: () => boolean): boolean {
    for (let tries = 0; !isDone(); tries++) {
      if (this.runOne()) {
        tries = 0;
        continue;
      }
      const mustPoll = this.channels.sendBacklog() || [...this.family].some(({ sources }) => sources.size > 0);
      const untilTimer = (this.timers.at(-1)?.due ?? Infinity) - now();
      if (!mustPoll && untilTimer === Infinity) return false;
      if (mustPoll) pauseAfter(tries, untilTimer);
      else sleep(untilTimer);
    }
    return true;
  }

  /** As in Tcl: the newest source first, and timers last. */
  private gather(): void {
    this.channels.sendBacklog();
    for (const { sources } of [...this.family].reverse()) {
      for (const source of [...sources].reverse()) {
        const task = source.poll();
        if (task) this.ready.push(() => sources.has(source) && task());
      }
    }
    if ((this.timers.at(-1)?.due ?? Infinity) <= now()) this.ready.push(() => this.runDueTimers());
  }

  /** Timers that these set wait for the next round, so that `after 0` cannot starve the rest. */
  private runDueTimers(): void {
    const start = now();
    while ((this.timers.at(-1)?.due ?? Infinity) < start) this.timers.pop()?.task();
  }

  private countLaterThan(due: number): number {
    let [low, high] = [0, this.timers.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.timers[middle].due > due) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
