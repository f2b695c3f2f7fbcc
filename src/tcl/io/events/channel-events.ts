import type { Interp } from '../../interp';
import type { Value } from '../../values/value';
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
    return () => {
      // An earlier event may have drained or closed the channel. A script that fails would fail for ever.
      if (this.isReady() && !this.interp.service(Background).run(this.script)) this.remove();
    };
  }

  remove(): void {
    this.interp.service(EventLoop).sources.delete(this);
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
