import type { Value } from '../values/value';

export type Direction = 'read' | 'write';
export type Origin = 'start' | 'current' | 'end';

/** An `fconfigure` option. Without `set` it is read-only. */
export interface ChannelOption {
  get(): Value;
  set?(value: Value): void;
}

/** Options whose names only the device can tell. */
export interface OpenEndedOptions {
  /** Names and values in turn. */
  list(): readonly Value[];
  get?(name: string): Value;
  set?(name: string, value: Value): void;
}

/**
 * The source and sink of bytes under a channel, which adds buffers, encodings and line ends.
 * Methods fail with a system error (one with a `code` such as EPIPE), or with a TclError.
 */
export interface Device {
  /**
   * Up to `size` bytes, which need last only until the next call; none at the end of the input.
   * Unless told to `wait`, it gives undefined if nothing has arrived.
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

  /** For `fileevent`. Without it a device is always writable, and is readable when `read` gives something. */
  isReady?(direction: Direction): boolean;

  /** Told when an event script or a background copy starts or stops waiting for the device. */
  watch?(direction: Direction, isWatched: boolean): void;

  /** Told when `-blocking` is set. */
  setBlocking?(isBlocking: boolean): void;

  /** A descriptor for a child process to use. It stays the device's own. */
  descriptor?(direction: Direction): number;

  /** Further `fconfigure` options, by their names with the dash. */
  readonly options?: Readonly<Record<string, ChannelOption>>;
  readonly otherOptions?: OpenEndedOptions;

  /** What `-translation auto` writes; `lf` if left out. */
  readonly lineEnd?: 'lf' | 'crlf';

  readonly processIds?: readonly number[];
}
