import { encodeOid, isOid } from '#engine/der/oid';
import { Tag } from '#engine/der/tags';
import { isPrintable } from '#engine/der/text';
import * as der from '#engine/der/writer';
import type { CommandSpec } from '#tcl/declaration';
import { abbreviate, TclError } from '#tcl/errors';
import { asBytes, fromBytes } from '#tcl/values/bytes';
import { listItems } from '#tcl/values/list';
import { asBigInt, asBoolean, asInt, asInteger } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { asBignum } from '../bignum/value';
import { ENUMERATED, encodeIdentifier, encodeLength, TAG_CLASSES, type TagClass } from './header';

export const DEFAULT_STRING_TYPE = '::asn::defaultStringType';

const isNumeric = (text: string): boolean => /^[0-9 ]*$/.test(text);

/** NUL is refused, as in tcllib: in a name, it would hide what follows from a C program. */
const isIa5 = (text: string): boolean => /^[\x01-\x7f]*$/.test(text);

function element(tag: number | string, contents: Buffer): string {
  const identifier = typeof tag === 'number' ? String.fromCharCode(tag) : tag;
  return identifier + encodeLength(contents.length) + fromBytes(contents);
}

function joined(parts: readonly Value[]): Buffer {
  return asBytes(parts.map(str).join(''));
}

function identifier(number: Value, tagClass: TagClass, isConstructed: boolean): string {
  if (asInt(number) < 0) throw new TclError(`tag number must be from 0 to 2147483647, but got "${str(number)}"`);
  return encodeIdentifier({ tagClass, isConstructed, number: asInt(number) });
}

/** Only the first letter counts. */
function asTagClass(value: Value): TagClass {
  const tagClass = TAG_CLASSES.find((name) => name[0] === str(value)[0]);
  if (tagClass === undefined) throw new TclError(`Unknown tag class "${str(value)}"`);
  return tagClass;
}

function wideInteger(value: Value): Buffer {
  const contents = der.integer(asBigInt(value)).subarray(2);
  if (contents.length > 8) throw new TclError('Integer value to large to encode, use asnBigInteger');
  return contents;
}

function bitString(value: Value): Buffer {
  const bits = str(value);
  if (/[^01]/.test(bits)) throw new TclError(`expected binary string but got "${abbreviate(bits, 50)}" instead`);
  const contents = Buffer.alloc(1 + Math.ceil(bits.length / 8));
  contents[0] = -bits.length & 7;
  for (let bit = bits.indexOf('1'); bit >= 0; bit = bits.indexOf('1', bit + 1)) {
    contents[1 + (bit >> 3)] |= 0x80 >> (bit & 7);
  }
  return contents;
}

function objectIdentifier(value: Value): Buffer {
  const items = listItems(value);
  if (items.length < 2) throw new TclError('OID must have at least two subidentifiers.');
  const arcs = items.map(asInteger);
  if (arcs[0] < 0 || arcs[0] > 2) throw new TclError('First subidentifier must be 0,1 or 2');
  // Under the root 2, the second arc has no limit (X.690 8.19.4).
  if (arcs[1] < 0 || (arcs[0] < 2 && arcs[1] > 39)) throw new TclError('Second subidentifier must be between 0 and 39');
  if (arcs.some((arc) => arc < 0)) throw new TclError('Malformed OID. Identifiers must be positive Integers.');
  const dotted = arcs.join('.');
  if (!isOid(dotted)) throw new TclError('OID is too long to encode');
  return encodeOid(dotted);
}

function restrictedTo(isAllowed: (text: string) => boolean, typeName: string): (value: Value) => Buffer {
  return (value) => {
    if (!isAllowed(str(value))) throw new TclError(`Illegal character in ${typeName}`);
    return asBytes(value);
  };
}

const utf8 = (value: Value): Buffer => Buffer.from(str(value), 'utf8');
const utf16 = (value: Value): Buffer => Buffer.from(str(value), 'utf16le').swap16();
const joinedList = (value: Value): Buffer => joined(listItems(value));

/** The commands that encode one value under a universal tag. */
const UNIVERSAL: readonly [name: string, usage: string, what: string, tag: number, (value: Value) => Buffer][] = [
  ['Boolean', 'bool', 'a BOOLEAN', Tag.BOOLEAN, (value) => Buffer.of(asBoolean(value) ? 0xff : 0)],
  ['Integer', 'number', 'an INTEGER of up to 64 bits', Tag.INTEGER, wideInteger],
  ['Enumeration', 'number', 'an ENUMERATED', ENUMERATED, wideInteger],
  ['BitString', 'bitstring', 'zeros and ones as a BIT STRING', Tag.BIT_STRING, bitString],
  ['OctetString', 'string', 'bytes as an OCTET STRING', Tag.OCTET_STRING, asBytes],
  ['Null', '', 'a NULL', Tag.NULL, () => Buffer.alloc(0)],
  ['ObjectIdentifier', 'oid', 'a list of numbers as an OBJECT IDENTIFIER', Tag.OBJECT_IDENTIFIER, objectIdentifier],
  ['UTCTime', 'UTCtimestring', 'a UTCTime from its text', Tag.UTCTime, asBytes],
  ['GeneralizedTime', 'UTCtimestring', 'a GeneralizedTime from its text', Tag.GeneralizedTime, asBytes],
  ['NumericString', 'string', 'a NumericString', Tag.NumericString, restrictedTo(isNumeric, 'Numeric String.')],
  [
    'PrintableString',
    'string',
    'a PrintableString',
    Tag.PrintableString,
    restrictedTo(isPrintable, 'PrintableString.'),
  ],
  ['IA5String', 'string', 'an IA5String', Tag.IA5String, restrictedTo(isIa5, 'IA5String')],
  ['UTF8String', 'string', 'a UTF8String', Tag.UTF8String, utf8],
  ['BMPString', 'string', 'a BMPString', Tag.BMPString, utf16],
  ['SequenceFromList', 'lst', 'a list of encoded values as a SEQUENCE', Tag.SEQUENCE, joinedList],
  ['SetFromList', 'lst', 'a list of encoded values as a SET, in the order given', Tag.SET, joinedList],
];

/** The commands that wrap contents in a tag that the script numbers. */
const NUMBERED: readonly [name: string, usage: string, TagClass, isConstructed: boolean][] = [
  ['Application', 'appNumber data', 'APPLICATION', false],
  ['ApplicationConstr', 'appNumber ?arg ...?', 'APPLICATION', true],
  ['Context', 'contextNumber data', 'CONTEXT', false],
  ['ContextConstr', 'contextNumber ?arg ...?', 'CONTEXT', true],
  ['Choice', 'appNumber ?arg ...?', 'CONTEXT', false],
  ['ChoiceConstr', 'appNumber ?arg ...?', 'CONTEXT', true],
];

/** From the narrowest alphabet to the widest. */
const ASCII_TYPES = [
  [Tag.NumericString, isNumeric],
  [Tag.PrintableString, isPrintable],
  [Tag.IA5String, isIa5],
] as const;

export const encoders: readonly CommandSpec[] = [
  ...UNIVERSAL.map<CommandSpec>(([name, usage, what, tag, contents]) => ({
    name: `::asn::asn${name}`,
    usage,
    summary: `Encodes ${what}.`,
    run: ([value]) => element(tag, contents(value)),
  })),
  ...NUMBERED.map<CommandSpec>(([name, usage, tagClass, isConstructed]) => ({
    name: `::asn::asn${name}`,
    usage,
    summary: `Wraps contents in a ${isConstructed ? 'constructed' : 'primitive'} tag of the ${tagClass} class.`,
    run: ([number, ...parts]) => element(identifier(number, tagClass, isConstructed), joined(parts)),
  })),
  {
    name: '::asn::asnBigInteger',
    usage: 'bignum',
    summary: 'Encodes a math::bignum as an INTEGER.',
    run: ([number]) => fromBytes(der.integer(asBignum(number))),
  },
  {
    name: '::asn::asnSequence',
    usage: '?arg ...?',
    summary: 'Wraps encoded values in a SEQUENCE.',
    run: (parts) => element(Tag.SEQUENCE, joined(parts)),
  },
  {
    name: '::asn::asnSet',
    usage: '?arg ...?',
    summary: 'Wraps encoded values in a SET, in the order given.',
    run: (parts) => element(Tag.SET, joined(parts)),
  },
  {
    name: '::asn::asnString',
    usage: 'string',
    summary: 'Encodes text in the narrowest string type that holds it.',
    run([text], interp) {
      const narrow = ASCII_TYPES.find(([, holds]) => holds(str(text)));
      if (narrow) return element(narrow[0], asBytes(text));
      const isBmp = str(interp.getVar(DEFAULT_STRING_TYPE)) === 'BMP';
      return isBmp ? element(Tag.BMPString, utf16(text)) : element(Tag.UTF8String, utf8(text));
    },
  },
  {
    name: '::asn::defaultStringType',
    usage: '?type?',
    summary: 'Gives or sets the type, UTF8 or BMP, that asnString uses beyond ASCII.',
    run([value = ''], interp) {
      const type = str(value);
      if (type === '') return interp.getVar(DEFAULT_STRING_TYPE);
      if (type !== 'UTF8' && type !== 'BMP')
        throw new TclError('Invalid default string type. Should be one of BMP, UTF8');
      interp.setVar(DEFAULT_STRING_TYPE, type);
      return '';
    },
  },
  {
    name: '::asn::asnEncodeString',
    usage: 'tag string',
    summary: 'Wraps bytes in a tag given as two hex digits.',
    hidden: true,
    run([tag, text]) {
      if (!/^[\da-f]{2}$/i.test(str(tag))) throw new TclError(`expected two hex digits but got "${str(tag)}"`);
      return element(Number.parseInt(str(tag), 16), asBytes(text));
    },
  },
  {
    name: '::asn::asnTag',
    usage: 'tagnumber ?class? ?tagstyle?',
    summary: 'Encodes a tag. The class is U, A, C or P; the style is C or 1 if constructed.',
    run: ([number, tagClass = 'U', style = 'P']) => identifier(number, asTagClass(tagClass), /^[C1]$/.test(str(style))),
  },
  {
    name: '::asn::asnLength',
    usage: 'len',
    summary: 'Encodes a length.',
    run([length]) {
      if (asInteger(length) < 0) throw new TclError('Negative length octet requested');
      return encodeLength(asInteger(length));
    },
  },
];
