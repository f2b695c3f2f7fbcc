import type { Interp } from '#tcl/interp';
import type { Value } from '#tcl/values/value';
import type { Channel } from '../channel';
import { Channels } from '../channels';
import type { Direction } from '../device';
import { Background } from './background';
import { EventLoop, type EventSource, type Task } from './event-loop';

/** The script that `fileevent` runs whenever one side of a channel is ready. */
export class ChannelHandler implements EventSource {
  constructor(
    private readonly interp: Interp,
    private readonly channel: Channel,
    private readonly direction: Direction,
    public script: Value,
  ) {}

  static find(interp: Interp, channel: Channel, direction: Direction): ChannelHandler | undefined {
    return [...interp.service(EventLoop).sources].find(
      (source): source is ChannelHandler =>
        source instanceof ChannelHandler && source.channel === channel && source.direction === direction,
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
    this.channel.watch(this.direction, true);
  }

  remove(): void {
    this.interp.service(EventLoop).sources.delete(this);
    this.channel.watch(this.direction, false);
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
