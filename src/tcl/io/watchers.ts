import type { Interp } from '../interp';
import type { Direction } from './device';

/** An event script or a background copy that waits for one side of a channel. */
export interface Watcher {
  readonly interp: Interp;
  readonly direction: Direction;

  /** It needs no events from the device, only to be stopped on a close. */
  readonly isSilent?: boolean;

  /** Acts at once on an event that a script has posted. */
  run?(): void;

  /** Stops it, as when its interpreter closes the channel. */
  remove(): void;
}

/** All that waits for a channel, in any interpreter. `announce` hears whether a side is still waited for. */
export class Watchers {
  private readonly all = new Set<Watcher>();

  constructor(private readonly announce: (direction: Direction, isWatched: boolean) => void) {}

  /** The newest first. */
  list(): Watcher[] {
    return [...this.all].reverse();
  }

  has(watcher: Watcher): boolean {
    return this.all.has(watcher);
  }

  add(watcher: Watcher): void {
    this.all.add(watcher);
    if (!watcher.isSilent) this.announce(watcher.direction, true);
  }

  delete(watcher: Watcher): void {
    this.all.delete(watcher);
    const isWatched = this.list().some(({ direction, isSilent }) => direction === watcher.direction && !isSilent);
    if (!isWatched) this.announce(watcher.direction, false);
  }
}
