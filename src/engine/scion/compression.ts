/** A chain on the wire: the length of its JSON in four little-endian bytes, then one LZ4 block. */

import { PkiError } from '../errors';

const HEADER_LENGTH = 4;
const MAX_LENGTH = 1 << 20;

interface Lz4 {
  compressBlockBound(length: number): number;

  /** Gives the length written, or 0 if the data does not get shorter. */
  compressBlock(source: Uint8Array, target: Uint8Array, start: number): number;

  /** Gives the length written. Throws if the block is malformed or overruns `target`. */
  uncompressBlock(source: Uint8Array, target: Uint8Array): number;
}

const lz4 = (): Lz4 => require('@rinsuki/lz4-ts');

export function compress(data: Buffer): Buffer {
  const header = Buffer.alloc(HEADER_LENGTH);
  header.writeUInt32LE(data.length);
  const block = Buffer.alloc(lz4().compressBlockBound(data.length));
  const length = lz4().compressBlock(data, block, 0);
  return Buffer.concat(length > 0 ? [header, block.subarray(0, length)] : [header, literalsToken(data.length), data]);
}

/** What stands before data that is stored as it is: a count of up to 15, and the rest in steps of 255. */
function literalsToken(count: number): Buffer {
  if (count < 15) return Buffer.of(count << 4);
  const steps = Buffer.alloc(Math.floor((count - 15) / 255), 255);
  return Buffer.concat([Buffer.of(0xf0), steps, Buffer.of((count - 15) % 255)]);
}

/** The stated length is checked first and bounds the output, so a small input cannot claim much memory or time. */
export function decompress(input: Buffer): Buffer {
  if (input.length <= HEADER_LENGTH) throw damaged(`it has only ${input.length} bytes`);
  const length = input.readUInt32LE();
  if (length > MAX_LENGTH) {
    const hint = /^\s*\{\s*"/.test(input.toString('latin1', 0, 16)) ? ', and it looks like plain JSON' : '';
    throw new PkiError('INPUT TOO_LARGE', `the compressed chain claims ${length} bytes: the limit is 1 MiB${hint}`);
  }
  const { uncompressBlock } = lz4();
  const data = Buffer.alloc(length);
  try {
    if (uncompressBlock(input.subarray(HEADER_LENGTH), data) === length) return data;
  } catch {
    // The library's two errors say no more than the one below.
  }
  throw damaged(`its LZ4 block does not give the ${length} bytes that its header states`);
}

function damaged(cause: string): PkiError {
  return new PkiError('INPUT INVALID', `the compressed chain is damaged or cut short: ${cause}`);
}
