/** The digests that signatures use. */

import type { Oid } from './der/oid';
import { PkiError } from './errors';

export const DIGESTS = {
  md5: { oid: '1.2.840.113549.2.5', length: 16 },
  sha1: { oid: '1.3.14.3.2.26', length: 20 },
  sha224: { oid: '2.16.840.1.101.3.4.2.4', length: 28 },
  sha256: { oid: '2.16.840.1.101.3.4.2.1', length: 32 },
  sha384: { oid: '2.16.840.1.101.3.4.2.2', length: 48 },
  sha512: { oid: '2.16.840.1.101.3.4.2.3', length: 64 },
} as const satisfies Record<string, { oid: Oid; length: number }>;

/** Also the name by which `node:crypto` knows it. */
export type DigestName = keyof typeof DIGESTS;

export const DIGEST_NAMES = Object.keys(DIGESTS) as readonly DigestName[];

export function isDigestName(name: string): name is DigestName {
  return Object.hasOwn(DIGESTS, name);
}

export function digestWithOid(oid: Oid): DigestName {
  const name = DIGEST_NAMES.find((candidate) => DIGESTS[candidate].oid === oid);
  if (name) return name;
  throw new PkiError('ALGORITHM UNSUPPORTED', `the digest ${oid} is not one of ${DIGEST_NAMES.join(', ')}`);
}
