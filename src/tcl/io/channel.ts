import { TclError } from '../errors';
import type { Device, Direction, Origin } from './device';
import { Input } from './input';
import { Output } from './output';
import { attempt, posixError, systemError } from './posix-error';
import { TransformDevice } from './scripted/transform-device';
import { TextFormat } from './text-format';
import { Watchers } from './watchers';

export type Buffering = 'full' | 'line' | 'none';

export interface Access {
  readonly read: boolean;
  readonly write: boolean;
}

const DEFAULT_BUFFER_SIZE = 4096;

/** Buffered text and bytes over a `Device`. */
export class Channel {
  readonly input: Input = new Input(this);
  readonly output: Output = new Output(this);
  isBlocking = true;
  buffering: Buffering = 'full';
  bufferSize = DEFAULT_BUFFER_SIZE;

  /** The directions that a background `fcopy` has taken over. */
  readonly busy: Record<Direction, boolean> = { read: false, write: false };

  readonly watchers: Watchers = new Watchers((direction, isWatched) => this.watch(direction, isWatched));

  /** What `isReady` got from the device, kept for the next read. */
  private foreseen: Buffer | Error | undefined = undefined;
  private isClosed = false;

  constructor(
    readonly name: string,
    public device: Device,
    public access: Access,
    public format: TextFormat,
  ) {}

  write(text: string): void {
    try {
      if (this.busy.write) throw systemError('EBUSY');
      if (text === '') return;
      if (this.input.pending > 0 && this.device.seek) this.moveTo(0, 'current');
      const estimate = this.output.add(text);
      // To count exactly is to encode, which is worth it only if the script asked for a small buffer.
      const isFull = (this.bufferSize < DEFAULT_BUFFER_SIZE ? this.output.pending : estimate) >= this.bufferSize;
      if (this.buffering === 'none' || (this.buffering === 'line' && text.includes('\n'))) this.output.flush();
      else if (isFull) this.output.flush(this.bufferSize);
    } catch (error) {
      throw posixError(`error writing "${this.name}"`, error);
    }
  }

  /** Writes bytes with no encoding or translation, and flushes them. */
  writeBytes(bytes: Buffer): void {
    this.output.addBytes(bytes);
    attempt(`error writing "${this.name}"`, () => this.output.flush());
  }

  /** Whether flushed output has yet to leave. */
  get isSending(): boolean {
    return this.output.isBacklogged || (this.device.isSending?.() ?? false);
  }

  flush(): void {
    attempt(`error flushing "${this.name}"`, () => {
      if (this.busy.write) throw systemError('EBUSY');
      this.output.flush();
    });
  }

  /** Up to `count` characters, or all that remain. */
  read(count = Infinity): string {
    try {
      return this.idleInput().read(count);
    } catch (error) {
      throw posixError(`error reading "${this.name}"`, error);
    }
  }

  /** Undefined at the end of the input, or if the channel does not block and no whole line has come. */
  readLine(): string | undefined {
    try {
      return this.idleInput().readLine();
    } catch (error) {
      throw posixError(`error reading "${this.name}"`, error);
    }
  }

  seek(offset: number, origin: Origin): void {
    // As in Tcl, the output before a seek is waited for.
    const mustBlock = !this.isBlocking && this.device.seek !== undefined;
    if (mustBlock) this.setBlocking(true);
    try {
      attempt(`error during seek on "${this.name}"`, () => this.moveTo(offset, origin));
    } finally {
      if (mustBlock) this.setBlocking(false);
    }
  }

  /** The position in bytes, or -1 if the device has none. */
  tell(): number {
    if (!this.device.seek || this.busy.read || this.busy.write) return -1;
    return this.device.seek(0, 'current') - this.input.pending + this.output.pending;
  }

  truncate(length: number): void {
    attempt(`error during truncate on "${this.name}"`, () => {
      if (!this.access.write || !this.device.truncate) throw systemError('EINVAL');
      this.moveTo(0, 'current');
      this.device.truncate(length);
    });
  }

  setFormat(format: TextFormat): void {
    this.output.encode();
    this.format = format;
    this.input.reconsider();
  }

  /** What `-translation binary` does. */
  makeBinary(): void {
    this.setFormat(new TextFormat(undefined));
    this.input.translation = this.output.translation = 'lf';
    this.input.eofChar = this.output.eofChar = '';
  }

  /** Puts another device in place of this one, as TLS does. `make` also gets the bytes read ahead. */
  replaceDevice(make: (device: Device, unread: Buffer) => Device): void {
    this.flush();
    const unread = Buffer.from(this.input.drain(), 'latin1');
    const { foreseen } = this;
    this.foreseen = undefined;
    this.device = make(this.device, Buffer.isBuffer(foreseen) ? Buffer.concat([unread, foreseen]) : unread);
  }

  /** Ends the latest `chan push` or `zlib push`, and tells whether there was one. */
  popTransform(): boolean {
    const transform = this.device;
    if (!(transform instanceof TransformDevice)) return false;
    this.replaceDevice(() => transform.below);
    try {
      const unsent = attempt(`error writing "${this.name}"`, () => transform.pop(this.isBlocking));
      if (unsent.length > 0) this.writeBytes(unsent);
    } finally {
      this.input.accept(transform.unread.toString('latin1'));
    }
    return true;
  }

  /** Sends what has to precede a close, as far as it will go now: buffered output, and what transforms hold back. */
  finishOutput(): void {
    this.endOutput();
    attempt('', () => this.output.flush());
    while (!this.output.isBacklogged && this.popTransform());
  }

  /** Tells the device whether anything waits for it to be ready. */
  watch(direction: Direction, isWatched: boolean): void {
    if (this.access[direction]) this.device.watch?.(direction, isWatched);
  }

  /** Fails unless the channel is open in a direction. */
  require(direction: Direction): this {
    if (this.access[direction]) return this;
    throw new TclError(`channel "${this.name}" wasn't opened for ${direction === 'read' ? 'reading' : 'writing'}`);
  }

  /** Whether a transfer would get somewhere without waiting. */
  isReady(direction: Direction): boolean {
    const { device } = this;
    if (direction === 'write') return !this.output.isBacklogged && (device.isReady?.(direction) ?? true);
    if (this.input.isReady || this.foreseen) return true;
    if (device.isReady) return device.isReady(direction);
    if (device.seek) return true;
    try {
      const bytes = device.read(this.bufferSize, false);
      this.foreseen = bytes && Buffer.from(bytes);
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      this.foreseen = error;
    }
    return this.foreseen !== undefined;
  }

  /** The device is closed even if the last output cannot be written. */
  close(): void {
    this.watch('read', false);
    this.watch('write', false);
    attempt('', () => {
      try {
        this.endOutput();
        this.flushFully();
      } finally {
        this.access = { read: false, write: false };
        this.isClosed = true;
        this.device.close(this.isBlocking);
      }
    });
  }

  /** As with a whole close, a non-blocking channel finishes its output in the background. */
  closeDirection(direction: Direction): void {
    attempt('', () => {
      if (direction === 'read') this.input.discard();
      else {
        this.endOutput();
        this.output.flush();
      }
      this.access = { ...this.access, [direction]: false };
      if (direction === 'read' || !this.output.isBacklogged) this.device.closeDirection?.(direction);
    });
  }

  /** Goes on with what a non-blocking flush or half close left over. */
  sendBacklog(): void {
    if (this.device.sendBacklog) this.output.quietly(() => this.device.sendBacklog?.(false));
    if (!this.output.isBacklogged) return;
    this.output.quietly(() => this.output.flush());
    if (!this.output.isBacklogged && !this.access.write) this.device.closeDirection?.('write');
  }

  /** Sends all output, waiting even if the channel does not block. */
  flushFully(): void {
    const { isBlocking } = this;
    this.isBlocking = true;
    try {
      this.output.flush();
    } finally {
      this.isBlocking = isBlocking;
    }
  }

  receive(size: number): Buffer | undefined {
    const { foreseen } = this;
    this.foreseen = undefined;
    if (foreseen instanceof Error) throw foreseen;
    if (foreseen) return foreseen;
    if (this.device.seek) this.output.flush();
    // The peer may be waiting for the rest of the output before it answers.
    this.sendBacklog();
    const bytes = this.device.read(this.device.isScripted ? this.bufferSize : size, this.isBlocking);
    // A script behind the device may have closed the channel.
    if (this.isClosed) throw systemError('EINVAL');
    return bytes;
  }

  /** As in Tcl, a non-blocking read stops there; but a socket hands over in pieces what Tcl would get at once. */
  readsOn(): boolean {
    const { device } = this;
    return this.isBlocking || (!device.isScripted && (device.isReady?.('read') ?? false));
  }

  send(bytes: Buffer): number {
    const step = this.device.isScripted ? this.bufferSize : bytes.length;
    let sent = 0;
    while (sent < bytes.length) {
      if (this.isClosed) throw systemError('EINVAL');
      const piece = bytes.subarray(sent, sent + step);
      const count = this.device.write(piece, this.isBlocking);
      sent += count;
      if (count < piece.length) break;
    }
    return sent;
  }

  setBlocking(isBlocking: boolean): void {
    this.device.setBlocking?.(isBlocking);
    this.isBlocking = isBlocking;
  }

  private endOutput(): void {
    if (this.access.write) this.output.add(this.output.eofChar);
    this.output.eofChar = '';
  }

  private idleInput(): Input {
    if (this.busy.read) throw systemError('EBUSY');
    return this.input;
  }

  private moveTo(offset: number, origin: Origin): void {
    if (this.busy.read || this.busy.write) throw systemError('EBUSY');
    if (!this.device.seek) throw systemError('EINVAL');
    this.output.flush();
    this.device.seek(origin === 'current' ? offset - this.input.pending : offset, origin);
    this.input.discard();
  }
}
