import { findEncoding } from '../encodings';
import { TclError } from '../errors';
import type { Channel } from './channel';
import { attempt } from './posix-error';
import { TextFormat } from './text-format';

const FILE_CHUNK = 1 << 16;

/** The work of `fcopy`, a chunk at a time. It has both channels to itself until `end`. */
export class Copy {
  total = 0;
  private readonly restorers: (() => void)[];
  private readonly convert: (text: string) => string;

  constructor(
    private readonly from: Channel,
    private readonly to: Channel,
    private readonly limit: number,
    isBlocking: boolean,
  ) {
    const busy = from.busy.read ? from : to.busy.write ? to : undefined;
    if (busy) throw new TclError(`channel "${busy.name}" is busy`);
    const isVerbatim = from.format.name === to.format.name;
    // Between a binary channel and one with an encoding, Tcl takes the bytes to be UTF-8.
    const utf8 = new TextFormat(findEncoding('utf-8'));
    if (!isVerbatim && from.format.name === 'binary') this.convert = (bytes) => utf8.decode(bytes);
    else if (!isVerbatim && to.format.name === 'binary') this.convert = (text) => utf8.bytesOf(text);
    else this.convert = (text) => text;
    this.restorers = [...new Set([from, to])].map((channel) => borrow(channel, isBlocking, isVerbatim));
    from.busy.read = to.busy.write = true;
  }

  /** Copies a chunk, and tells whether that was the last. */
  step(): boolean {
    const { from, to } = this;
    const size = Math.min(this.limit - this.total, from.device.seek ? FILE_CHUNK : from.bufferSize);
    const text = attempt(`error reading "${from.name}"`, () => from.input.read(size));
    to.output.add(this.convert(text));
    attempt(`error writing "${to.name}"`, () => to.output.flush());
    this.total += text.length;
    return this.total >= this.limit || from.input.isAtEnd;
  }

  end(): void {
    this.from.busy.read = this.to.busy.write = false;
    for (const restore of this.restorers) restore();
  }
}

/** Changes a channel's settings for a copy. The result changes them back. */
function borrow(channel: Channel, isBlocking: boolean, asBytes: boolean): () => void {
  // A copy in the other direction has changed them already, and will change them back.
  if (channel.busy.read || channel.busy.write) return () => {};
  const saved = { isBlocking: channel.isBlocking, format: channel.format };
  channel.output.encode();
  channel.isBlocking = isBlocking;
  if (asBytes) channel.format = new TextFormat(undefined);
  return () => Object.assign(channel, saved);
}
