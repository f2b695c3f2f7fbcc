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

export const nodeZlib = (): typeof import('node:zlib') => process.getBuiltinModule('node:zlib');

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

export function readLevel(value: Value): number {
  const level = asInt(value);
  if (level >= 0 && level <= 9) return level;
  throw new TclError('level must be 0 to 9', ['TCL', 'VALUE', 'COMPRESSIONLEVEL']);
}

export function pack(
  method: 'deflateSync' | 'deflateRawSync' | 'gzipSync',
  data: Value,
  level: Value = DEFAULT_LEVEL,
): Buffer {
  return nodeZlib()[method](lowBytes(data), { level: readLevel(level) });
}

/** Damaged data, or a stream that is cut short or misused. */
export class ZlibError extends TclError {
  constructor(
    kind: 'data' | 'stream',
    readonly detail = `${kind} error`,
  ) {
    super(`${kind} error`, ['TCL', 'ZLIB', kind.toUpperCase()]);
  }
}

/** For data in the zlib format, whose header has the checksum of the dictionary that it needs. */
export function needDictionary(packed: Buffer): TclError {
  return new TclError('need dictionary', ['TCL', 'ZLIB', 'NEED_DICT', packed.readUInt32BE(2)]);
}

/** `end` is where the compressed data stops. */
export function unpack(method: 'inflateSync' | 'inflateRawSync', packed: Buffer): { bytes: Buffer; end: number } {
  try {
    const result: unknown = nodeZlib()[method](packed, { maxOutputLength: MAX_TEXT_LENGTH, info: true });
    const { buffer, engine } = result as { buffer: Buffer; engine: Zlib };
    return { bytes: buffer, end: engine.bytesWritten };
  } catch (error) {
    if (errnoOf(error) === 'ERR_BUFFER_TOO_LARGE') checkTextLength(Infinity);
    if (errnoOf(error) === 'Z_NEED_DICT') throw needDictionary(packed);
    throw new ZlibError(errnoOf(error) === 'Z_BUF_ERROR' ? 'stream' : 'data');
  }
}

/** Node's own gunzip refuses what tclsh ignores: bytes after the end, such as the newline of a `puts`. */
export function unpackMembers(file: Buffer): string {
  let [unpacked, rest] = ['', file];
  for (let header = readHeader(rest); header; header = readHeader(rest)) {
    const { bytes, end } = unpack('inflateRawSync', rest.subarray(header.length));
    rest = rest.subarray(header.length + end);
    if (rest.length < GZIP_TRAILER_LENGTH) throw new ZlibError('stream');
    if (rest.readUInt32LE(0) !== crc32(bytes) || rest.readUInt32LE(4) !== bytes.length) throw new ZlibError('data');
    rest = rest.subarray(GZIP_TRAILER_LENGTH);
    unpacked += fromBytes(bytes);
  }
  return unpacked;
}
