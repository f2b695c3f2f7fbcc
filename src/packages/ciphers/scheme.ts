import type { CipherMode, Direction } from '#engine/symmetric/block-cipher';
import { asBytes } from '#tcl/values/bytes';
import type { Value } from '#tcl/values/value';

/** What the `aes` and `des` packages do differently. Each check fails in its own package's words. */
export interface Scheme {
  readonly namespace: string;
  readonly command: 'aes' | 'des';
  readonly blockLength: number;
  readonly modes: readonly CipherMode[];

  /** The one-shot command's options that take no value, and what each does. */
  readonly flags: Readonly<Record<string, string>>;

  /** The arguments of `Init`. */
  readonly initUsage: string;

  start(mode: string, key: Buffer, iv: Buffer, allowsWeakKey: boolean): Session;

  /** Rewrites the options of an older interface. */
  modernize?(options: Map<string, Value>): void;

  /** Checks the `-iv` option, where that is stricter than `start`. */
  checkIvOption?(iv: Buffer): void;
}

/** What a token stands for. */
export interface Session {
  run(direction: Direction, data: Buffer): Buffer;
  reset(iv: Buffer): void;
}

export function asIv(value: Value): Buffer {
  return asBytes(value, 'the initialization vector');
}

/** Fills the last block with zeros. As in tcllib, no data at all becomes one block. */
export function padWithZeros(data: Buffer, blockLength: number): Buffer {
  const length = Math.max(Math.ceil(data.length / blockLength), 1) * blockLength;
  return length === data.length ? data : Buffer.concat([data], length);
}
