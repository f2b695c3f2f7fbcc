/** The names that extensions hold (RFC 5280 4.2.1.6). */

import type { Oid } from '../der/oid';
import type { DerReader } from '../der/reader';
import { constructed, describeTag, primitive } from '../der/tags';
import * as der from '../der/writer';
import { decodeName, type Name, requireAscii } from './name';

/** The kinds that are an IA5String. */
export interface TextName {
  readonly kind: 'rfc822Name' | 'dNSName' | 'uniformResourceIdentifier';
  readonly text: string;
}

export type GeneralName =
  | TextName
  | { readonly kind: 'otherName'; readonly typeId: Oid; readonly bytes: Buffer }
  | { readonly kind: 'x400Address' | 'ediPartyName'; readonly bytes: Buffer }
  | { readonly kind: 'directoryName'; readonly name: Name }
  /** Only a name constraint has a mask. */
  | { readonly kind: 'iPAddress'; readonly address: Buffer; readonly mask?: Buffer }
  | { readonly kind: 'registeredID'; readonly oid: Oid };

const TAGS: Record<GeneralName['kind'], number> = {
  otherName: constructed(0),
  rfc822Name: primitive(1),
  dNSName: primitive(2),
  x400Address: constructed(3),
  directoryName: constructed(4),
  ediPartyName: constructed(5),
  uniformResourceIdentifier: primitive(6),
  iPAddress: primitive(7),
  registeredID: primitive(8),
};

const KINDS = new Map(Object.entries(TAGS).map(([kind, tag]) => [tag, kind as GeneralName['kind']]));

export function decodeGeneralName(reader: DerReader, role: 'name' | 'constraint' = 'name'): GeneralName {
  const tag = reader.nextTag;
  const kind = KINDS.get(tag);
  switch (kind) {
    case 'rfc822Name':
    case 'dNSName':
    case 'uniformResourceIdentifier':
      return { kind, text: reader.latin1(tag) };
    case 'otherName':
      return reader.within(tag, (fields) => ({ kind, typeId: fields.oid(), bytes: fields.rest() }));
    case 'x400Address':
    case 'ediPartyName':
      return { kind, bytes: reader.contents(tag) };
    case 'directoryName':
      return { kind, name: reader.within(tag, decodeName) };
    case 'iPAddress':
      return decodeIpAddress(reader, role);
    case 'registeredID':
      return { kind, oid: reader.oid(tag) };
    case undefined:
      throw reader.malformed(`expected a name but found ${describeTag(tag)}`);
  }
}

function decodeIpAddress(reader: DerReader, role: 'name' | 'constraint'): GeneralName {
  const bytes = reader.contents(TAGS.iPAddress);
  const { length } = bytes;
  if (length === 4 || length === 16) return { kind: 'iPAddress', address: bytes };
  if (role === 'constraint' && (length === 8 || length === 32)) {
    return { kind: 'iPAddress', address: bytes.subarray(0, length / 2), mask: bytes.subarray(length / 2) };
  }
  throw reader.malformed(`an IP address has ${length} bytes`);
}

export function decodeGeneralNames(reader: DerReader, tag: number): GeneralName[] {
  return reader.sequenceOf(decodeGeneralName, tag);
}

export function encodeGeneralNames(names: readonly GeneralName[], tag: number): Buffer {
  return der.element(tag, names.map(encodeGeneralName));
}

export function encodeGeneralName(name: GeneralName): Buffer {
  const tag = TAGS[name.kind];
  switch (name.kind) {
    case 'rfc822Name':
    case 'dNSName':
    case 'uniformResourceIdentifier':
      requireAscii(name.text);
      return der.text(tag, name.text);
    case 'otherName':
      return der.element(tag, [der.oid(name.typeId), explicitValue(name.bytes)]);
    case 'x400Address':
    case 'ediPartyName':
      return der.element(tag, [name.bytes]);
    case 'directoryName':
      return der.element(tag, [name.name.der]);
    case 'iPAddress':
      return der.element(tag, [name.address, name.mask]);
    case 'registeredID':
      return der.oid(name.oid, tag);
  }
}

/** The value of an otherName goes within a field [0]. One that was parsed has that already. */
function explicitValue(bytes: Buffer): Buffer {
  return bytes[0] === constructed(0) ? bytes : der.element(constructed(0), [bytes]);
}

/** Dotted decimal, or eight groups of four hex digits. */
export function formatIpAddress(address: Buffer): string {
  return address.length === 4 ? address.join('.') : address.toString('hex').replace(/.{4}(?!$)/g, '$&:');
}
