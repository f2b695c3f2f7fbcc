import { findEncoding } from '../encodings/index';
import { TclError } from '../errors';
import type { Channel } from './channel';
import { attempt } from './posix-error';
import { TextFormat } from './text-format';

const FILE_CHUNK = 1 << 16;

/** The work of `fcopy`, a chunk at a time. It has both channels to itself until `end`. */
export class Copy {
  total = 0;
  private hasReadAll = false;
  private readonly convert: (text: string) => string;

  constructor(
    private readonly from: Channel,
    private readonly to: Channel,
    private readonly limit: number,
    private readonly isBlocking: boolean,
  ) {
    const busy = from.busy.read ? from : to.busy.write ? to : undefined;
    if (busy) throw new TclError(`channel "${busy.name}" is busy`);
    const isVerbatim = settingsOf(from).format.name === settingsOf(to).format.name;
    // Between a binary channel and one with an encoding, Tcl takes the bytes to be UTF-8.
    const utf8 = new TextFormat(findEncoding('utf-8'));
    if (!isVerbatim && from.format.name === 'binary') this.convert = (bytes) => utf8.decode(bytes);
    else if (!isVerbatim && to.format.name === 'binary') this.convert = (text) => utf8.bytesOf(text);
    else this.convert = (text) => text;
    for (const channel of [from, to]) borrow(channel, isBlocking, isVerbatim);
    from.busy.read = to.busy.write = true;
  }

  /** Copies a chunk, and tells whether all has now been sent. */
  step(): boolean {
    const { from, to } = this;
    const size = this.hasReadAll
      ? 0
      : Math.min(this.limit - this.total, from.device.seek ? FILE_CHUNK : from.bufferSize);
    const text = attempt(`error reading "${from.name}"`, () => from.input.read(size, from.device.seek ? size : 1));
    to.output.add(this.convert(text));
    attempt(`error writing "${to.name}"`, () => to.output.flush());
    this.total += text.length;
    this.hasReadAll ||= this.total >= this.limit || from.input.isAtEnd;
    // Output that a script has refused cannot leave until the event loop runs.
    return this.hasReadAll && (this.isBlocking || !to.output.isBacklogged);
  }

  /** Whether a step would get somewhere without waiting. */
  get isReady(): boolean {
    return !this.to.output.isBacklogged && (this.hasReadAll || this.limit === 0 || this.from.isReady('read'));
  }

  end(): void {
    this.from.busy.read = this.to.busy.write = false;
    [this.from, this.to].forEach(giveBack);
  }
}

/** The settings to give back to each channel once no copy, in either direction, has it. */
const ownSettings = new WeakMap<Channel, Pick<Channel, 'isBlocking' | 'format'>>();

/** The settings that the script gave a channel, whatever a copy has made of them for now. */
export function settingsOf(channel: Channel): Pick<Channel, 'isBlocking' | 'format'> {
  return ownSettings.get(channel) ?? channel;
}

function borrow(channel: Channel, isBlocking: boolean, asBytes: boolean): void {
  if (!ownSettings.has(channel)) ownSettings.set(channel, { isBlocking: channel.isBlocking, format: channel.format });
  channel.output.encode();
  if (channel.isBlocking !== isBlocking) channel.setBlocking(isBlocking);
  if (asBytes) channel.format = new TextFormat(undefined);
}

function giveBack(channel: Channel): void {
  const own = ownSettings.get(channel);
  if (own === undefined || channel.busy.read || channel.busy.write) return;
  ownSettings.delete(channel);
  channel.format = own.format;
  if (channel.isBlocking !== own.isBlocking) channel.setBlocking(own.isBlocking);
}
