/** The extensions about certificate policies. */

import type { Oid } from '#engine/der/oid';
import type { DerReader } from '#engine/der/reader';
import { primitive, Tag } from '#engine/der/tags';
import * as der from '#engine/der/writer';
import { requireAscii } from '../name';

/** RFC 5280 4.2.1.4 */
export interface Policy {
  readonly oid: Oid;
  readonly qualifiers?: readonly PolicyQualifier[];
}

export type PolicyQualifier = { readonly oid: Oid } & (
  | { readonly kind: 'cps'; readonly uri: string }
  | { readonly kind: 'notice'; readonly reference?: NoticeReference; readonly explicitText?: string }
  | { readonly kind: 'unknown'; readonly bytes: Buffer }
);

interface NoticeReference {
  readonly organization: string;
  readonly numbers: readonly bigint[];
}

export const CPS_POINTER: Oid = '1.3.6.1.5.5.7.2.1';
export const USER_NOTICE: Oid = '1.3.6.1.5.5.7.2.2';

export function decodePolicy(reader: DerReader): Policy {
  return reader.sequence((fields) => ({
    oid: fields.oid(),
    qualifiers: fields.done ? undefined : fields.sequenceOf((qualifiers) => qualifiers.sequence(decodeQualifier)),
  }));
}

function decodeQualifier(fields: DerReader): PolicyQualifier {
  const oid = fields.oid();
  if (oid === CPS_POINTER) return { oid, kind: 'cps', uri: fields.text() };
  if (oid !== USER_NOTICE) return { oid, kind: 'unknown', bytes: fields.rest() };
  return fields.sequence((notice) => ({
    oid,
    kind: 'notice',
    reference: notice.optional(Tag.SEQUENCE, decodeNoticeReference),
    explicitText: notice.done ? undefined : notice.text(),
  }));
}

function decodeNoticeReference(fields: DerReader): NoticeReference {
  return { organization: fields.text(), numbers: fields.sequenceOf((numbers) => numbers.integer()) };
}

export function encodePolicy({ oid, qualifiers }: Policy): Buffer {
  const encoded = qualifiers?.map((qualifier) => der.sequence(der.oid(qualifier.oid), encodeQualifier(qualifier)));
  return der.sequence(der.oid(oid), encoded && der.sequenceOf(encoded));
}

function encodeQualifier(qualifier: PolicyQualifier): Buffer {
  if (qualifier.kind === 'unknown') return qualifier.bytes;
  if (qualifier.kind === 'cps') {
    requireAscii(qualifier.uri);
    return der.text(Tag.IA5String, qualifier.uri);
  }
  const { reference, explicitText } = qualifier;
  const numbers = reference && der.sequenceOf(reference.numbers.map(der.integer));
  return der.sequence(
    reference && der.sequence(der.text(Tag.UTF8String, reference.organization), numbers),
    explicitText === undefined ? undefined : der.text(Tag.UTF8String, explicitText),
  );
}

/** RFC 5280 4.2.1.5 */
export interface PolicyMapping {
  readonly issuerPolicy: Oid;
  readonly subjectPolicy: Oid;
}

export function decodePolicyMapping(reader: DerReader): PolicyMapping {
  return reader.sequence((fields) => ({ issuerPolicy: fields.oid(), subjectPolicy: fields.oid() }));
}

export function encodePolicyMapping({ issuerPolicy, subjectPolicy }: PolicyMapping): Buffer {
  return der.sequence(der.oid(issuerPolicy), der.oid(subjectPolicy));
}

/** RFC 5280 4.2.1.11. Each is the number of certificates that may follow before it takes effect. */
export interface PolicyConstraints {
  readonly requireExplicitPolicy?: number;
  readonly inhibitPolicyMapping?: number;
}

export function decodePolicyConstraints(reader: DerReader): PolicyConstraints {
  return reader.sequence((fields) => ({
    requireExplicitPolicy: fields.optionalCount(primitive(0)),
    inhibitPolicyMapping: fields.optionalCount(primitive(1)),
  }));
}

export function encodePolicyConstraints({ requireExplicitPolicy, inhibitPolicyMapping }: PolicyConstraints): Buffer {
  return der.sequence(
    der.taggedInteger(primitive(0), requireExplicitPolicy),
    der.taggedInteger(primitive(1), inhibitPolicyMapping),
  );
}
