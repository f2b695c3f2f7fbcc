/** The identifier and length octets of BER (X.690 8.1), on strings of bytes. */

import { unsignedFromBytes, unsignedToBytes } from '#engine/integers';
import { TclError } from '#tcl/errors';
import { fromBytes, lowBytes } from '#tcl/values/bytes';
import { fromBigInt, type Integer } from '#tcl/values/numbers';

/** In the order of their two bits. */
export const TAG_CLASSES = ['UNIVERSAL', 'APPLICATION', 'CONTEXT', 'PRIVATE'] as const;
export type TagClass = (typeof TAG_CLASSES)[number];

export interface Identifier {
  readonly tagClass: TagClass;
  readonly isConstructed: boolean;
  readonly number: number;
}

/** The one universal type of this package that no certificate has. */
export const ENUMERATED = 0x0a;

const CONSTRUCTED = 0x20;

/** In the first octet, this number says that the real one follows. */
const HIGH_TAG = 0x1f;

/** Marks a length that takes more octets, and each octet of a high tag number but the last. */
export const MORE = 0x80;

export function hexByte(byte: number): string {
  return byte.toString(16).padStart(2, '0');
}

export function encodeIdentifier({ tagClass, isConstructed, number }: Identifier): string {
  const first = (TAG_CLASSES.indexOf(tagClass) << 6) | (isConstructed ? CONSTRUCTED : 0);
  if (number < HIGH_TAG) return String.fromCharCode(first | number);
  const digits = [number & 0x7f];
  for (let rest = number >> 7; rest > 0; rest >>= 7) digits.unshift(MORE | (rest & 0x7f));
  return String.fromCharCode(first | HIGH_TAG, ...digits);
}

export function encodeLength(length: Integer): string {
  if (length < MORE) return String.fromCharCode(Number(length));
  const octets = unsignedToBytes(BigInt(length));
  if (octets.length >= 0x7f) throw new TclError('length information too long');
  return String.fromCharCode(MORE | octets.length) + fromBytes(octets);
}

/** A position in encoded data. Taking bytes copies none, so a loop over a long SEQUENCE is linear. */
export class Cursor {
  position = 0;

  constructor(protected data: string) {}

  get remaining(): number {
    return this.data.length - this.position;
  }

  rest(): string {
    return this.data.slice(this.position);
  }

  /** Up to `count` bytes. */
  take(count: number): string {
    const bytes = this.data.slice(this.position, this.position + count);
    this.position += bytes.length;
    return bytes;
  }

  /** The next byte without taking it; 0 at the end. */
  peek(): number {
    return this.data.charCodeAt(this.position) & 0xff;
  }

  /** `expected` names what the byte belongs to. */
  byte(expected: string): number {
    if (this.remaining === 0) throw new TclError(`Expected ${expected}, but the data has ended`);
    return this.data.charCodeAt(this.position++) & 0xff;
  }

  identifier(expected = 'a tag'): Identifier {
    const first = this.byte(expected);
    const number = (first & HIGH_TAG) === HIGH_TAG ? this.highTagNumber() : first & HIGH_TAG;
    return { tagClass: TAG_CLASSES[first >> 6], isConstructed: (first & CONSTRUCTED) !== 0, number };
  }

  length(): Integer {
    const first = this.byte('a length');
    if (first < MORE) return first;
    if (first === MORE) throw new TclError('Indefinite length BER encoding not yet supported');
    if (first - MORE > this.remaining) throw new TclError('length information invalid, not enough octets left');
    return fromBigInt(unsignedFromBytes(lowBytes(this.take(first - MORE))));
  }

  /** The contents of an element, which must all be there. */
  contents(length: Integer = this.length()): string {
    if (length <= this.remaining) return this.take(Number(length));
    throw new TclError(`Expected ${length} octets of contents, but the data ends after ${this.remaining}`);
  }

  private highTagNumber(): number {
    let number = 0;
    for (let byte = MORE; byte & MORE; ) {
      byte = this.byte('the rest of a tag');
      number = number * 0x80 + (byte & 0x7f);
      if (!Number.isSafeInteger(number)) throw new TclError('tag number too large');
    }
    return number;
  }
}
