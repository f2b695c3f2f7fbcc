/** Input taken in pieces, so that its size does not matter. */

import { closeSync, openSync, readSync } from 'node:fs';
import type { Channel } from '#tcl/io/channel';
import { attempt } from '#tcl/io/posix-error';
import { systemPath } from '#tcl/io/system-names';
import { asBytes } from '#tcl/values/bytes';

/** A whole number of blocks for every cipher. */
const PIECE_LENGTH = 1 << 16;

/** Passes on each piece of a file. The next piece overwrites it. */
export function streamFile(path: string, consume: (piece: Buffer) => void): void {
  const fd = attempt(`couldn't open "${path}"`, () => openSync(systemPath(path), 'r'));
  const buffer = Buffer.allocUnsafe(PIECE_LENGTH);
  const read = (): number => attempt(`error reading "${path}"`, () => readSync(fd, buffer));
  try {
    for (let length = read(); length > 0; length = read()) consume(buffer.subarray(0, length));
  } finally {
    closeSync(fd);
  }
}

/** Passes on each piece of what remains in a channel. Only the last may be shorter than the others. */
export function streamChannel(channel: Channel, consume: (piece: Buffer) => void): void {
  let piece: Buffer;
  do {
    piece = readBytes(channel, PIECE_LENGTH);
    if (piece.length > 0) consume(piece);
  } while (piece.length === PIECE_LENGTH);
}

/** Waits for `count` bytes or the end of input, even on a non-blocking channel. */
export function readBytes(channel: Channel, count: number): Buffer {
  const { isBlocking, name } = channel.require('read');
  channel.isBlocking = true;
  try {
    return asBytes(channel.read(count), `channel "${name}" is not set to "-translation binary", and its text`);
  } finally {
    channel.isBlocking = isBlocking;
  }
}
