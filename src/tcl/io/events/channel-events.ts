import type { Interp } from '#tcl/interp';
import type { Value } from '#tcl/values/value';
import type { Channel } from '../channel';
import { Channels } from '../channels';
import type { Direction } from '../device';
import type { Watcher } from '../watchers';
import { Background } from './background';
import { EventLoop, type EventSource, type Task } from './event-loop';

/** The script that `fileevent` runs whenever one side of a channel is ready. */
export class ChannelHandler implements EventSource, Watcher {
  constructor(
    readonly interp: Interp,
    private readonly channel: Channel,
    readonly direction: Direction,
    public script: Value,
  ) {}

  static find(interp: Interp, channel: Channel, direction: Direction): ChannelHandler | undefined {
    return channel.watchers
      .list()
      .find(
        (watcher): watcher is ChannelHandler =>
          watcher instanceof ChannelHandler && watcher.interp === interp && watcher.direction === direction,
      );
  }

  poll(): Task | undefined {
    if (!this.isReady()) return undefined;
    // An earlier event may drain or close the channel before this one's turn.
    return () => this.isReady() && this.run();
  }

  /** A script that fails is removed, or it would fail for ever. */
  run(): void {
    if (!this.interp.service(Background).run(this.script)) this.remove();
  }

  install(): void {
    this.interp.service(EventLoop).sources.add(this);
    this.channel.watchers.add(this);
  }

  remove(): void {
    this.interp.service(EventLoop).sources.delete(this);
    this.channel.watchers.delete(this);
  }

  private isReady(): boolean {
    const { channel, direction } = this;
    if (this.interp.service(Channels).isOpen(channel) && channel.access[direction]) {
      return !channel.busy[direction] && channel.isReady(direction);
    }
    this.remove();
    return false;
  }
}
