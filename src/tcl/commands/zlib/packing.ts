import type { Zlib } from 'node:zlib';
import { TclError } from '#tcl/errors';
import { errnoOf } from '#tcl/io/posix-error';
import { fromBytes, lowBytes } from '#tcl/values/bytes';
import { checkTextLength, MAX_TEXT_LENGTH } from '#tcl/values/limits';
import { asInt } from '#tcl/values/numbers';
import type { Value } from '#tcl/values/value';
import { readHeader } from './gzip-header';

const DEFAULT_LEVEL = 6;
const ADLER_MODULUS = 65521;
const GZIP_TRAILER_LENGTH = 8;

const nodeZlib = (): typeof import('node:zlib') => process.getBuiltinModule('node:zlib');

export function crc32(bytes: Buffer, start = 0): number {
  return nodeZlib().crc32(bytes, start >>> 0);
}

/** RFC 1950 8.2. */
export function adler32(bytes: Buffer, start: number): number {
  let [low, high] = [start & 0xffff, start >>> 16];
  for (const byte of bytes) {
    low = (low + byte) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}

export function pack(
  method: 'deflateSync' | 'deflateRawSync' | 'gzipSync',
  data: Value,
  given: Value = DEFAULT_LEVEL,
): Buffer {
  const level = asInt(given);
  if (level < 0 || level > 9) throw new TclError('level must be 0 to 9', ['TCL', 'VALUE', 'COMPRESSIONLEVEL']);
  return nodeZlib()[method](lowBytes(data), { level });
}

export function damaged(what: 'data' | 'stream'): TclError {
  return new TclError(`${what} error`, ['TCL', 'ZLIB', what.toUpperCase()]);
}

/** `end` is where the compressed data stops. */
export function unpack(method: 'inflateSync' | 'inflateRawSync', packed: Buffer): { bytes: Buffer; end: number } {
  try {
    const result: unknown = nodeZlib()[method](packed, { maxOutputLength: MAX_TEXT_LENGTH, info: true });
    const { buffer, engine } = result as { buffer: Buffer; engine: Zlib };
    return { bytes: buffer, end: engine.bytesWritten };
  } catch (error) {
    if (errnoOf(error) === 'ERR_BUFFER_TOO_LARGE') checkTextLength(Infinity);
    throw damaged(errnoOf(error) === 'Z_BUF_ERROR' ? 'stream' : 'data');
  }
}

/** Node's own gunzip refuses what tclsh ignores: bytes after the end, such as the newline of a `puts`. */
export function unpackMembers(file: Buffer): string {
  let [unpacked, rest] = ['', file];
  for (let header = readHeader(rest); header; header = readHeader(rest)) {
    const { bytes, end } = unpack('inflateRawSync', rest.subarray(header.length));
    rest = rest.subarray(header.length + end);
    if (rest.length < GZIP_TRAILER_LENGTH) throw damaged('stream');
    if (rest.readUInt32LE(0) !== crc32(bytes) || rest.readUInt32LE(4) !== bytes.length) throw damaged('data');
    rest = rest.subarray(GZIP_TRAILER_LENGTH);
    unpacked += fromBytes(bytes);
  }
  return unpacked;
}
