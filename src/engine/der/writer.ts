/** Encoders for DER (X.690). Each returns one whole element. Import the module as `der`. */

import { bitLength, unsignedToBytes } from '../integers';
import { encodeOid, type Oid } from './oid';
import { Tag } from './tags';
import { formatGeneralizedTime, formatUtcTime, type Seconds } from './time';

/** An encoded field, or undefined for an optional one that is absent. */
type Field = Buffer | undefined;

export const NULL = Buffer.of(Tag.NULL, 0);

export function element(tag: number, fields: readonly Field[]): Buffer {
  let length = 0;
  for (const field of fields) length += field?.length ?? 0;
  const octets = lengthOctets(length);
  const whole = Buffer.allocUnsafe(1 + octets.length + length);
  let position = 0;
  whole[position++] = tag;
  for (const octet of octets) whole[position++] = octet;
  for (const field of fields) {
    if (field === undefined) continue;
    whole.set(field, position);
    position += field.length;
  }
  return whole;
}

function lengthOctets(length: number): number[] {
  if (length < 0x80) return [length];
  const octets: number[] = [];
  for (let rest = length; rest > 0; rest >>>= 8) octets.unshift(rest & 0xff);
  return [0x80 | octets.length, ...octets];
}

export function sequence(...fields: Field[]): Buffer {
  return element(Tag.SEQUENCE, fields);
}

export function sequenceOf(items: readonly Buffer[]): Buffer {
  return element(Tag.SEQUENCE, items);
}

/** DER orders the members of a SET OF by their encodings (X.690 11.6). */
export function setOf(items: readonly Buffer[], tag: number = Tag.SET): Buffer {
  return element(tag, items.toSorted(Buffer.compare));
}

/** A `BOOLEAN DEFAULT FALSE`: DER leaves a default value out (X.690 11.5). */
export function flag(value: boolean): Field {
  return value ? Buffer.of(Tag.BOOLEAN, 1, 0xff) : undefined;
}

export function integer(number: bigint | number): Buffer {
  const value = BigInt(number);
  if (value >= 0n) {
    const hex = value.toString(16);
    const padding = hex.length % 2 === 1 ? '0' : hex >= '8' ? '00' : '';
    return element(Tag.INTEGER, [Buffer.from(padding + hex, 'hex')]);
  }
  const length = (bitLength(~value) >> 3) + 1;
  return element(Tag.INTEGER, [unsignedToBytes(BigInt.asUintN(length * 8, value), length)]);
}

/** An INTEGER field that is tagged implicitly, and may be absent. */
export function taggedInteger(tag: number, number: bigint | number | undefined): Field {
  return number === undefined ? undefined : Buffer.concat([Buffer.of(tag), integer(number).subarray(1)]);
}

export function oid(value: Oid, tag: number = Tag.OBJECT_IDENTIFIER): Buffer {
  return element(tag, [encodeOid(value)]);
}

export function octets(bytes: Buffer): Buffer {
  return element(Tag.OCTET_STRING, [bytes]);
}

export function bitString(bytes: Buffer, unusedBits = 0, tag: number = Tag.BIT_STRING): Buffer {
  return element(tag, [Buffer.of(unusedBits), bytes]);
}

/** Named flags from a mask in which bit i is `1 << i`, without trailing zero bits (X.690 11.2.2). */
export function namedBits(mask: number, tag: number = Tag.BIT_STRING): Buffer {
  const length = 32 - Math.clz32(mask);
  const bytes = Buffer.alloc(Math.ceil(length / 8));
  for (let bit = 0; bit < length; bit++) {
    if (mask & (1 << bit)) bytes[bit >> 3] |= 0x80 >> (bit & 7);
  }
  return bitString(bytes, bytes.length * 8 - length, tag);
}

/** A UTF8String, or a string of a type whose alphabet is within ASCII. */
export function text(tag: number, value: string): Buffer {
  return element(tag, [Buffer.from(value, 'utf8')]);
}

/** UTCTime from 1950 to 2049, and GeneralizedTime otherwise (RFC 5280 4.1.2.5). */
export function time(value: Seconds): Buffer {
  const utcTime = formatUtcTime(value);
  return utcTime ? text(Tag.UTCTime, utcTime) : text(Tag.GeneralizedTime, formatGeneralizedTime(value));
}
