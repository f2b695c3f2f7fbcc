import type { Device, Direction } from '../device';
import { systemError } from '../posix-error';

export const NO_BYTES: Buffer = Buffer.alloc(0);

/** A device that converts bytes on their way to and from another, as `chan push` and `zlib push` stack them. */
export abstract class TransformDevice implements Device {
  readonly descriptor: Device['descriptor'];
  readonly isReady: Device['isReady'];
  readonly lineEnd: Device['lineEnd'];

  /** Converted output that the device below has yet to take. */
  private unsent = NO_BYTES;

  /** `unread` is what the channel had read ahead from `below`, and what it gets back when the transform ends. */
  constructor(
    readonly below: Device,
    public unread: Buffer,
  ) {
    this.lineEnd = below.lineEnd;
    this.descriptor = below.descriptor?.bind(below);
    const isReadyBelow = below.isReady?.bind(below);
    this.isReady =
      isReadyBelow &&
      ((direction) =>
        direction === 'read'
          ? this.unread.length > 0 || this.hasInput() || isReadyBelow(direction)
          : this.unsent.length === 0 && isReadyBelow(direction));
  }

  abstract read(size: number, wait: boolean): Buffer | undefined;

  write(bytes: Buffer, wait: boolean): number {
    if (!this.writeBelow(NO_BYTES, wait)) return 0;
    this.writeBelow(this.convertOutput(bytes), wait);
    return bytes.length;
  }

  isSending(): boolean {
    return this.unsent.length > 0 || (this.below.isSending?.() ?? false);
  }

  sendBacklog(wait: boolean): void {
    this.below.sendBacklog?.(wait);
    this.writeBelow(NO_BYTES, wait);
  }

  abort(): void {
    this.unsent = NO_BYTES;
    this.below.abort?.();
  }

  watch(direction: Direction, isWatched: boolean): void {
    this.below.watch?.(direction, isWatched);
  }

  setBlocking(isBlocking: boolean): void {
    this.below.setBlocking?.(isBlocking);
  }

  /** Ends the transform, leaving the device below it open. Gives the output that has yet to reach that. */
  pop(wait: boolean): Buffer {
    this.finish(wait);
    return this.unsent;
  }

  close(wait: boolean): void {
    try {
      this.finish(true);
      if (!this.writeBelow(NO_BYTES, true)) throw systemError('EAGAIN');
    } finally {
      this.below.close(wait);
    }
  }

  /** Whether `read` would get somewhere without the device below. */
  protected abstract hasInput(): boolean;

  protected abstract convertOutput(bytes: Buffer): Buffer;

  /** Writes what the transform was holding back, and releases it. */
  protected abstract finish(wait: boolean): void;

  protected readBelow(size: number, wait: boolean): Buffer | undefined {
    if (this.unread.length === 0) return this.below.read(size, wait);
    const bytes = this.unread.subarray(0, size);
    this.unread = this.unread.subarray(size);
    return bytes;
  }

  /** Tells whether everything has now been taken. If the device fails, all is dropped, so that it fails once. */
  protected writeBelow(bytes: Buffer, wait: boolean): boolean {
    const all = bytes.length === 0 ? this.unsent : Buffer.concat([this.unsent, bytes]);
    this.unsent = NO_BYTES;
    if (all.length > 0) this.unsent = all.subarray(this.below.write(all, wait));
    return this.unsent.length === 0;
  }
}
