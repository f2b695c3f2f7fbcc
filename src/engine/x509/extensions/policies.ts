/** The extensions about certificate policies. */

import type { Oid } from '../../der/oid';
import type { DerReader } from '../../der/reader';
import { primitive, Tag } from '../../der/tags';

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

const CPS_POINTER: Oid = '1.3.6.1.5.5.7.2.1';
const USER_NOTICE: Oid = '1.3.6.1.5.5.7.2.2';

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

/** RFC 5280 4.2.1.5 */
export interface PolicyMapping {
  readonly issuerPolicy: Oid;
  readonly subjectPolicy: Oid;
}

export function decodePolicyMapping(reader: DerReader): PolicyMapping {
  return reader.sequence((fields) => ({ issuerPolicy: fields.oid(), subjectPolicy: fields.oid() }));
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
