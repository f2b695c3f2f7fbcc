/** The header of a gzip file (RFC 1952 2.3), as the dict that scripts see. */

import { latin1 } from '#tcl/encodings/unicode';
import { chooseExactly } from '#tcl/values/choices';
import { dict, type TclDict } from '#tcl/values/dict';
import { asBoolean, asInt, asWide } from '#tcl/values/numbers';
import { flag, str, type Value } from '#tcl/values/value';

export const MAGIC = Buffer.of(0x1f, 0x8b, 8);
export const FIXED_LENGTH = 10;
const Offset = { FLAGS: 3, TIME: 4, SYSTEM: 9 } as const;
const Flag = { TEXT: 1, CRC: 2, EXTRA: 4, filename: 8, comment: 16 } as const;
const UNKNOWN_SYSTEM = 0xff;

/** In the order in which they are stored. */
const TEXT_FIELDS = ['filename', 'comment'] as const;

/** `packed` must have the plain header that Node writes. */
export function withHeader(packed: Buffer, fields: TclDict): Buffer {
  const fixed = Buffer.from(packed.subarray(0, FIXED_LENGTH));
  const hasCrc = asBoolean(fields.get('crc') ?? 0);
  const isText = chooseExactly(fields.get('type') ?? 'binary', ['binary', 'text'], 'type') === 'text';
  const present = TEXT_FIELDS.filter((name) => fields.get(name) !== undefined);
  fixed[Offset.FLAGS] = present.reduce((flags, name) => flags | Flag[name], isText ? Flag.TEXT : 0);
  fixed[Offset.FLAGS] |= hasCrc ? Flag.CRC : 0;
  fixed.writeUInt32LE(Number(asWide(fields.get('time') ?? 0)) >>> 0, Offset.TIME);
  fixed[Offset.SYSTEM] = asInt(fields.get('os') ?? 0);
  // A NUL would end the field early, and what follows would be read as data.
  const texts = present.map((name) => latin1.encode(`${str(fields.get(name) as Value).replaceAll('\0', '?')}\0`));
  const header = Buffer.concat([fixed, ...texts]);
  const crc = process.getBuiltinModule('node:zlib').crc32(header);
  return Buffer.concat([header, Buffer.from(hasCrc ? [crc, crc >> 8] : []), packed.subarray(FIXED_LENGTH)]);
}

/** The fields of the header that `packed` starts with, and its length; undefined if it starts with none. */
export function readHeader(packed: Buffer): { fields: TclDict; length: number } | undefined {
  if (packed.length < FIXED_LENGTH + 2 || !packed.subarray(0, MAGIC.length).equals(MAGIC)) return undefined;
  const flags = packed[Offset.FLAGS];
  let position = FIXED_LENGTH + (flags & Flag.EXTRA ? 2 + packed.readUInt16LE(FIXED_LENGTH) : 0);
  const [filename, comment] = TEXT_FIELDS.map((name) => {
    if ((flags & Flag[name]) === 0) return undefined;
    const end = packed.indexOf(0, position);
    const text = packed.toString('latin1', position, end < 0 ? packed.length : end);
    position += text.length + 1;
    return text;
  });
  const fields = dict({
    comment,
    crc: flag((flags & Flag.CRC) !== 0),
    filename,
    os: packed[Offset.SYSTEM] === UNKNOWN_SYSTEM ? undefined : packed[Offset.SYSTEM],
    time: packed.readUInt32LE(Offset.TIME) || undefined,
    type: flags & Flag.TEXT ? 'text' : 'binary',
  });
  return { fields, length: position + (flags & Flag.CRC ? 2 : 0) };
}
