import { findEncoding, systemEncoding } from '../encodings/index';
import { ExitRequest, TclError } from '../errors';
import type { Interp, Service } from '../interp';
import { str, type Value } from '../values/value';
import { type Access, Channel } from './channel';
import type { Device } from './device';
import { attempt } from './posix-error';
import { hostDevice, StandardDevice } from './standard-devices';
import { TextFormat } from './text-format';

export const STANDARD_NAMES = ['stdin', 'stdout', 'stderr'] as const;

/** An interpreter's open channels, by name. */
export class Channels implements Service {
  private readonly open = new Map<string, Channel>();

  /** Non-blocking channels that the script has closed, and that still have output to send. */
  private readonly closing = new Set<Channel>();

  /** Names are never reused, so a stale one cannot reach another file. */
  private readonly nextNumbers = new Map<string, number>([['file', STANDARD_NAMES.length]]);

  constructor(private readonly interp: Interp) {
    this.addNamed('stdin', new StandardDevice(0, !!interp.host.ownsProcess), { read: true, write: false }).buffering =
      'line';
    this.addStandardOutput('stdout', 1);
    this.addStandardOutput('stderr', 2);
  }

  names(): string[] {
    return [...this.open.keys()];
  }

  find(name: string): Channel | undefined {
    return this.open.get(name);
  }

  isOpen(channel: Channel): boolean {
    return this.open.get(channel.name) === channel;
  }

  get(name: Value): Channel {
    const channel = this.open.get(str(name));
    if (channel !== undefined) return channel;
    throw new TclError(`can not find channel named "${str(name)}"`, ['TCL', 'LOOKUP', 'CHANNEL', name]);
  }

  /** Opens a channel named like `file3`. As in Tcl, it takes the place of a closed standard channel. */
  add(prefix: string, device: Device, access: Access): Channel {
    const vacant = STANDARD_NAMES.find((name) => !this.open.has(name));
    return this.addNamed(vacant ?? this.newName(prefix), device, access);
  }

  newName(prefix: string): string {
    const number = this.nextNumbers.get(prefix) ?? 0;
    this.nextNumbers.set(prefix, number + 1);
    return `${prefix}${number}`;
  }

  addNamed(name: string, device: Device, access: Access): Channel {
    const channel = new Channel(name, device, access, new TextFormat(systemEncoding(this.interp)));
    channel.output.translation = device.lineEnd ?? 'lf';
    this.open.set(name, channel);
    return channel;
  }

  /** Closes a channel. A non-blocking one finishes its output in the background. */
  remove(channel: Channel): void {
    this.open.delete(channel.name);
    try {
      if (!channel.isBlocking) attempt('', () => channel.output.flush());
    } finally {
      if (channel.isBlocking || !channel.isSending) channel.close();
      else this.closing.add(channel);
    }
  }

  /** Closes a channel at once, if it is open, and drops what it has yet to send. */
  discard(channel: Channel): void {
    if (!this.isOpen(channel)) return;
    this.open.delete(channel.name);
    channel.output.discard();
    channel.device.abort?.();
    closeQuietly(channel);
  }

  /** Sends what non-blocking writes left over, and tells whether any still remains. */
  sendBacklog(): boolean {
    let remains = false;
    for (const channel of [...this.open.values(), ...this.closing]) {
      channel.sendBacklog();
      if (channel.isSending) remains = true;
      else if (this.closing.delete(channel)) closeQuietly(channel);
    }
    return remains;
  }

  /** Every channel is flushed, whatever becomes of the others; then the first failure is thrown. */
  close(): void {
    const failures: unknown[] = [];
    // The standard channels come last, since closing the others may run scripts that write to them.
    for (const channel of [...this.open.values(), ...this.closing].reverse()) {
      try {
        this.release(channel);
      } catch (error) {
        if (!(error instanceof ExitRequest)) failures.push(error);
      }
    }
    this.closing.clear();
    if (failures.length > 0) throw failures[0];
  }

  private release(channel: Channel): void {
    const { name } = channel;
    if ((name === 'stdin' || name === 'stdout' || name === 'stderr') && !channel.device.seek) {
      attempt(`error flushing "${name}"`, () => channel.flushFully());
      return;
    }
    this.open.delete(name);
    // Child processes are not waited for.
    channel.isBlocking = false;
    try {
      channel.close();
    } catch (error) {
      if (!(error instanceof TclError)) throw error;
      if (channel.device.seek) throw new TclError(`error flushing "${name}": ${error.message}`, error.errorCode);
    }
  }

  private addStandardOutput(name: 'stdout' | 'stderr', fd: number): void {
    const receive = this.interp.host[name];
    const device = receive
      ? hostDevice((bytes) => receive(channel.format.decode(bytes.toString('latin1'))))
      : new StandardDevice(fd, !!this.interp.host.ownsProcess);
    const channel: Channel = this.addNamed(name, device, { read: false, write: true });
    if (receive) channel.setFormat(new TextFormat(findEncoding('utf-8')));
    channel.buffering = receive || name === 'stderr' ? 'none' : 'line';
  }
}

/** For a channel that nobody is left to hear about. */
function closeQuietly(channel: Channel): void {
  try {
    channel.close();
  } catch (error) {
    if (!(error instanceof TclError)) throw error;
  }
}
