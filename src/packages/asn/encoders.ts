import { encodeOid, isOid } from '#engine/der/oid';
import { DerReader } from '#engine/der/reader';
import { Tag } from '#engine/der/tags';
import { isPrintable } from '#engine/der/text';
import * as der from '#engine/der/writer';
import type { CommandSpec } from '#tcl/declaration';
import { abbreviate, TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { asBytes, fromBytes } from '#tcl/values/bytes';
import { list, listItems } from '#tcl/values/list';
import { asBigInt, asBoolean, asInt, asInteger } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { asBignum } from '../bignum/value';
import { ENUMERATED, encodeIdentifier, encodeLength, hexByte, TAG_CLASSES, type TagClass } from './header';
import { Redefinitions } from './redefinitions';

export const DEFAULT_STRING_TYPE = '::asn::defaultStringType';

const isNumeric = (text: string): boolean => /^[0-9 ]*$/.test(text);

/** NUL is refused, as in tcllib: in a name, it would hide what follows from a C program. */
const isIa5 = (text: string): boolean => /^[\x01-\x7f]*$/.test(text);

export function element(tag: number | string, contents: Buffer, interp: Interp): string {
  const identifier = typeof tag === 'number' ? String.fromCharCode(tag) : tag;
  const length = interp.service(Redefinitions).encode('asnLength', contents.length) ?? encodeLength(contents.length);
  return identifier + length + fromBytes(contents);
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

/** From the narrowest alphabet to the widest. */
const STRING_ENCODERS = [
  ['asnNumericString', Tag.NumericString, asBytes, isNumeric],
  ['asnPrintableString', Tag.PrintableString, asBytes, isPrintable],
  ['asnIA5String', Tag.IA5String, asBytes, isIa5],
  [
    'asnBMPString',
    Tag.BMPString,
    utf16,
    (_: string, interp: Interp) => str(interp.getVar(DEFAULT_STRING_TYPE)) === 'BMP',
  ],
  ['asnUTF8String', Tag.UTF8String, utf8, () => true],
] as const;

/** Goes through the same commands as tcllib does for the type, in case the script has redefined them. */
function universal(tag: number, value: Value, contentsOf: (value: Value) => Buffer, interp: Interp): string {
  const redefinitions = interp.service(Redefinitions);
  if (redefinitions.all.size === 0) return element(tag, contentsOf(value), interp);
  const isNumber = tag === Tag.INTEGER || tag === ENUMERATED;
  const number = isNumber ? redefinitions.encode('asnIntegerOrEnum', hexByte(tag), value) : undefined;
  if (number !== undefined) return number;
  const contents = contentsOf(value);
  if (isNumber || tag === Tag.BOOLEAN || tag === Tag.NULL) return fromBytes(der.element(tag, [contents]));
  const isText = STRING_ENCODERS.some(([, stringTag]) => stringTag === tag);
  const text = isText ? redefinitions.encode('asnEncodeString', hexByte(tag), fromBytes(contents)) : undefined;
  return text ?? element(tag, contents, interp);
}

/** The commands that wrap contents in a tag that the script numbers. */
const NUMBERED: readonly [name: string, usage: string, TagClass, isConstructed: boolean][] = [
  ['Application', 'appNumber data', 'APPLICATION', false],
  ['ApplicationConstr', 'appNumber ?arg ...?', 'APPLICATION', true],
  ['Context', 'contextNumber data', 'CONTEXT', false],
  ['ContextConstr', 'contextNumber ?arg ...?', 'CONTEXT', true],
  ['Choice', 'appNumber ?arg ...?', 'CONTEXT', false],
  ['ChoiceConstr', 'appNumber ?arg ...?', 'CONTEXT', true],
];

export const encoders: readonly CommandSpec[] = [
  ...UNIVERSAL.map<CommandSpec>(([name, usage, what, tag, contents]) => ({
    name: `::asn::asn${name}`,
    usage,
    summary: `Encodes ${what}.`,
    run: ([value], interp) => universal(tag, value, contents, interp),
  })),
  ...NUMBERED.map<CommandSpec>(([name, usage, tagClass, isConstructed]) => ({
    name: `::asn::asn${name}`,
    usage,
    summary: `Wraps contents in a ${isConstructed ? 'constructed' : 'primitive'} tag of the ${tagClass} class.`,
    run: ([number, ...parts], interp) => element(identifier(number, tagClass, isConstructed), joined(parts), interp),
  })),
  {
    name: '::asn::asnBigInteger',
    usage: 'bignum',
    summary: 'Encodes a math::bignum as an INTEGER.',
    run: ([number], interp) =>
      element(Tag.INTEGER, new DerReader(der.integer(asBignum(number))).contents(Tag.INTEGER), interp),
  },
  {
    name: '::asn::asnSequence',
    usage: '?arg ...?',
    summary: 'Wraps encoded values in a SEQUENCE.',
    run: (parts, interp) =>
      interp.service(Redefinitions).encode('asnSequenceFromList', list([...parts])) ??
      element(Tag.SEQUENCE, joined(parts), interp),
  },
  {
    name: '::asn::asnSet',
    usage: '?arg ...?',
    summary: 'Wraps encoded values in a SET, in the order given.',
    run: (parts, interp) =>
      interp.service(Redefinitions).encode('asnSetFromList', list([...parts])) ??
      element(Tag.SET, joined(parts), interp),
  },
  {
    name: '::asn::asnString',
    usage: 'string',
    summary: 'Encodes text in the narrowest string type that holds it.',
    run([text], interp) {
      const [name, tag, contents] = STRING_ENCODERS.filter(([, , , holds]) => holds(str(text), interp))[0];
      return interp.service(Redefinitions).encode(name, text) ?? universal(tag, text, contents, interp);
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
    run([tag, text], interp) {
      if (!/^[\da-f]{2}$/i.test(str(tag))) throw new TclError(`expected two hex digits but got "${str(tag)}"`);
      return element(Number.parseInt(str(tag), 16), asBytes(text), interp);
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
