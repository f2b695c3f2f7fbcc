/** Extensions that point at something else: the issuer's key, a CRL, a service, a directory entry. */

import type { Oid } from '#engine/der/oid';
import type { DerReader } from '#engine/der/reader';
import { constructed, primitive, Tag } from '#engine/der/tags';
import * as der from '#engine/der/writer';
import {
  decodeGeneralName,
  decodeGeneralNames,
  encodeGeneralName,
  encodeGeneralNames,
  type GeneralName,
} from '../general-name';
import { decodeRelativeName, encodeRelativeName, type RelativeName } from '../name';

/** RFC 5280 4.2.1.1 */
export interface AuthorityKeyIdentifier {
  readonly keyIdentifier?: Buffer;
  readonly issuer?: readonly GeneralName[];
  readonly serialNumber?: bigint;
}

export function decodeAuthorityKeyIdentifier(reader: DerReader): AuthorityKeyIdentifier {
  return reader.sequence((fields) => ({
    keyIdentifier: fields.optional(primitive(0), (identifier) => identifier.rest()),
    issuer: fields.optional(constructed(1), (names) => names.repeat(decodeGeneralName)),
    serialNumber: fields.done ? undefined : fields.integer(primitive(2)),
  }));
}

export function encodeAuthorityKeyIdentifier({ keyIdentifier, issuer, serialNumber }: AuthorityKeyIdentifier): Buffer {
  return der.sequence(
    keyIdentifier && der.element(primitive(0), [keyIdentifier]),
    issuer && encodeGeneralNames(issuer, constructed(1)),
    der.taggedInteger(primitive(2), serialNumber),
  );
}

/** RFC 5280 4.2.1.13. In a mask, the reason at index i is `1 << i`; bit 0 is unused. */
export const REASON_FLAGS = [
  undefined,
  'keyCompromise',
  'cACompromise',
  'affiliationChanged',
  'superseded',
  'cessationOfOperation',
  'certificateHold',
  'privilegeWithdrawn',
  'aACompromise',
] as const;

export type DistributionPointName =
  { readonly fullName: readonly GeneralName[] } | { readonly relativeToIssuer: RelativeName };

export interface DistributionPoint {
  readonly name?: DistributionPointName;
  readonly reasons?: number;
  readonly crlIssuer?: readonly GeneralName[];
}

export function decodeDistributionPoint(reader: DerReader): DistributionPoint {
  return reader.sequence((fields) => ({
    name: fields.optional(constructed(0), decodeDistributionPointName),
    reasons: fields.has(primitive(1)) ? fields.namedBits(primitive(1)) : undefined,
    crlIssuer: fields.optional(constructed(2), (names) => names.repeat(decodeGeneralName)),
  }));
}

export function decodeDistributionPointName(reader: DerReader): DistributionPointName {
  return reader.has(constructed(1))
    ? { relativeToIssuer: decodeRelativeName(reader, constructed(1)) }
    : { fullName: decodeGeneralNames(reader, constructed(0)) };
}

export function encodeDistributionPoint({ name, reasons, crlIssuer }: DistributionPoint): Buffer {
  return der.sequence(
    name && der.element(constructed(0), [encodeDistributionPointName(name)]),
    reasons === undefined ? undefined : der.namedBits(reasons, primitive(1)),
    crlIssuer && encodeGeneralNames(crlIssuer, constructed(2)),
  );
}

function encodeDistributionPointName(name: DistributionPointName): Buffer {
  return 'fullName' in name
    ? encodeGeneralNames(name.fullName, constructed(0))
    : encodeRelativeName(name.relativeToIssuer, constructed(1));
}

/** RFC 5280 4.2.2.1 */
export interface AccessDescription {
  readonly method: Oid;
  readonly location: GeneralName;
}

export function decodeAccessDescription(reader: DerReader): AccessDescription {
  return reader.sequence((fields) => ({ method: fields.oid(), location: decodeGeneralName(fields) }));
}

export function encodeAccessDescription({ method, location }: AccessDescription): Buffer {
  return der.sequence(der.oid(method), encodeGeneralName(location));
}

/** X.501's Attribute, as in subjectDirectoryAttributes (RFC 5280 4.2.1.8) and requests (RFC 2986 4.1). */
export interface Attribute {
  readonly type: Oid;
  /** The DER of each value, one after another. */
  readonly values: Buffer;
}

export function decodeAttribute(reader: DerReader): Attribute {
  return reader.sequence((fields) => ({ type: fields.oid(), values: fields.contents(Tag.SET) }));
}

export function encodeAttribute({ type, values }: Attribute): Buffer {
  return der.sequence(der.oid(type), der.element(Tag.SET, [values]));
}
