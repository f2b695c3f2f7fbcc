import type { Value } from '../values/value';

export type Direction = 'read' | 'write';
export type Origin = 'start' | 'current' | 'end';

/** An `fconfigure` option. Without `set` it is read-only. */
export interface ChannelOption {
  get(): Value;
  set?(value: Value): void;
}

/**
 * The source and sink of bytes under a channel, which adds buffers, encodings and line ends.
 * Methods fail with a system error (one with a `code` such as EPIPE), or with a TclError.
 */
export interface Device {
  /**
   * Up to `size` bytes, which need last only until the next call; none at the end of the input.
   * Unless told to `wait`, it gives undefined if nothing has arrived. That is also how
   * `fileevent` learns that a channel is readable.
   */
  read(size: number, wait: boolean): Buffer | undefined;

  /** Returns how many bytes it took, which is all of them if told to `wait`. */
  write(bytes: Buffer, wait: boolean): number;

  /** `wait` is false for a non-blocking channel. */
  close(wait: boolean): void;

  closeDirection?(direction: Direction): void;

  /** Returns the new position. Only a device that never makes its caller wait has this. */
  seek?(offset: number, origin: Origin): number;

  truncate?(length: number): void;

  /** For `fileevent`; true if left out. */
  isWritable?(): boolean;

  /** A descriptor for a child process to use. It stays the device's own. */
  descriptor?(direction: Direction): number;

  /** Further `fconfigure` options, by their names with the dash. */
  readonly options?: Readonly<Record<string, ChannelOption>>;

  /** What `-translation auto` writes; `lf` if left out. */
  readonly lineEnd?: 'lf' | 'crlf';

  readonly processIds?: readonly number[];
}
