import { fromBytes, lowBytes } from '#tcl/values/bytes';
import { asInt } from '#tcl/values/numbers';
import type { Access } from '../channel';
import type { Device, Direction, Origin } from '../device';
import type { Handler } from './handler';

const METHODS = ['clear', 'drain', 'finalize', 'flush', 'initialize', 'limit?', 'read', 'write'] as const;

export type TransformMethod = (typeof METHODS)[number];

/** Starts a transform, and gives the directions in which it leaves a channel open. */
export function initializeTransform(handler: Handler<TransformMethod>, access: Access): Access {
  handler.initialize(access, METHODS, ['initialize', 'finalize']);
  const remaining = { read: access.read && handler.has('read'), write: access.write && handler.has('write') };
  if (!remaining.read && !remaining.write) throw handler.fault('makes the channel inaccessible');
  handler.checkPair('drain', 'read');
  handler.checkPair('flush', 'write');
  return remaining;
}

/** The device of `chan push`: a script converts the bytes on their way to and from another device. */
export class TransformDevice implements Device {
  readonly seek: Device['seek'];
  readonly options: Device['options'];
  private converted: Buffer = Buffer.alloc(0);
  private isDrained = false;

  /** `unread` is what the channel had read ahead from `below`, and `accessBelow` how it was open. */
  constructor(
    private readonly handler: Handler<TransformMethod>,
    readonly below: Device,
    public unread: Buffer,
    readonly accessBelow: Access,
  ) {
    this.seek = below.seek && ((offset, origin) => this.move(offset, origin));
    this.options = below.options;
  }

  read(size: number, wait: boolean): Buffer | undefined {
    while (this.converted.length === 0) {
      const limit = this.handler.has('limit?') ? asInt(this.handler.call('limit?')) : -1;
      if (limit === 0) break;
      const bytes = this.readBelow(limit > 0 ? Math.min(limit, size) : size, wait);
      if (bytes === undefined) return undefined;
      if (bytes.length === 0) {
        this.drain();
        break;
      }
      this.isDrained = false;
      this.converted = lowBytes(this.handler.call('read', fromBytes(bytes)));
    }
    const result = this.converted.subarray(0, size);
    this.converted = this.converted.subarray(size);
    return result;
  }

  write(bytes: Buffer): number {
    this.clear();
    this.below.write(lowBytes(this.handler.call('write', fromBytes(bytes))), true);
    return bytes.length;
  }

  watch(direction: Direction, isWatched: boolean): void {
    this.below.watch?.(direction, isWatched);
  }

  setBlocking(isBlocking: boolean): void {
    this.below.setBlocking?.(isBlocking);
  }

  /** Ends the transform, leaving the device below it open. */
  finish(): void {
    try {
      if (this.accessBelow.read) this.drain();
      this.below.write(this.flush(), true);
    } finally {
      this.handler.call('finalize');
    }
  }

  close(wait: boolean): void {
    try {
      this.finish();
    } finally {
      this.below.close(wait);
    }
  }

  private readBelow(size: number, wait: boolean): Buffer | undefined {
    if (this.unread.length === 0) return this.below.read(size, wait);
    const bytes = this.unread.subarray(0, size);
    this.unread = this.unread.subarray(size);
    return bytes;
  }

  private drain(): void {
    if (this.isDrained || !this.handler.has('drain')) return;
    this.isDrained = true;
    this.converted = lowBytes(this.handler.call('drain'));
  }

  private flush(): Buffer {
    return lowBytes(this.accessBelow.write && this.handler.has('flush') ? this.handler.call('flush') : '');
  }

  private clear(): void {
    if (!this.handler.has('clear')) return;
    this.handler.notify('clear');
    this.converted = Buffer.alloc(0);
    this.isDrained = false;
  }

  private move(offset: number, origin: Origin): number {
    const ahead = this.unread.length;
    if (offset === 0 && origin === 'current') return (this.below.seek?.(0, origin) ?? 0) - ahead;
    this.clear();
    // As in Tcl, output that the transform was holding back is lost.
    this.flush();
    this.converted = this.unread = Buffer.alloc(0);
    return this.below.seek?.(origin === 'current' ? offset - ahead : offset, origin) ?? 0;
  }
}
