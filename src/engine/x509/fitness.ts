/** Whether one certificate, taken alone and trusted or not, is fit for a use. */

import type { Oid } from '../der/oid';
import type { Seconds } from '../der/time';
import type { Certificate } from './certificate';
import type { ExtensionName } from './extensions/codecs';
import { type KeyUsage, keyUsageMask } from './extensions/constraints';
import { findExtension } from './extensions/extension';
import { isForHost } from './host';
import { commonNames, foldValue } from './name';

/** Where a name is absent, any will do. */
export type Use =
  | { readonly kind: 'signMessage' | 'encryptMessage'; readonly commonName?: string }
  | { readonly kind: 'serveTls'; readonly host?: string }
  | { readonly kind: 'signCertificate'; readonly casBelow: number };

export interface Requirements {
  /** When the certificate must be in date; absent to ignore its dates. */
  readonly time?: Seconds;
  readonly uses: readonly Use[];
}

/** A critical extension that is not enforced must make its certificate unfit (RFC 5280 4.2). */
const ENFORCED: ReadonlySet<ExtensionName | undefined> = new Set([
  'basicConstraints',
  'keyUsage',
  'extKeyUsage',
  'subjectAltName',
  'certificatePolicies', // any policy is acceptable
] as const);

/** For each use, the key usages of which one is enough (RFC 5280 4.2.1.3 and 4.2.1.12). */
const KEY_USAGES_FOR: Record<Use['kind'], readonly KeyUsage[]> = {
  signMessage: ['digitalSignature', 'nonRepudiation'],
  encryptMessage: ['keyEncipherment', 'dataEncipherment', 'keyAgreement'],
  serveTls: ['digitalSignature', 'keyEncipherment', 'keyAgreement'],
  signCertificate: ['keyCertSign'],
};

const SERVER_AUTH: Oid = '1.3.6.1.5.5.7.3.1';
const ANY_PURPOSE: Oid = '2.5.29.37.0';

export function isFit(certificate: Certificate, { time, uses }: Requirements): boolean {
  const { notBefore, notAfter, extensions } = certificate;
  const isInDate = time === undefined || (notBefore <= time && time <= notAfter);
  const hasDuplicates = new Set(extensions.map(({ oid }) => oid)).size < extensions.length;
  return (
    isInDate &&
    !hasDuplicates &&
    extensions.every(({ critical, name }) => !critical || ENFORCED.has(name)) &&
    uses.every((use) => allows(certificate, use))
  );
}

function allows(certificate: Certificate, use: Use): boolean {
  const { subject, extensions } = certificate;
  const keyUsage = findExtension(extensions, 'keyUsage');
  if (keyUsage !== undefined && (keyUsage & keyUsageMask(KEY_USAGES_FOR[use.kind])) === 0) return false;
  switch (use.kind) {
    case 'signMessage':
    case 'encryptMessage':
      return use.commonName === undefined || commonNames(subject).map(foldValue).includes(foldValue(use.commonName));
    case 'serveTls': {
      const purposes = findExtension(extensions, 'extKeyUsage') ?? [ANY_PURPOSE];
      const isServer = purposes.includes(SERVER_AUTH) || purposes.includes(ANY_PURPOSE);
      return isServer && (use.host === undefined || isForHost(certificate, use.host));
    }
    case 'signCertificate': {
      const { isCa = false, pathLength = Infinity } = findExtension(extensions, 'basicConstraints') ?? {};
      return isCa && use.casBelow <= pathLength;
    }
  }
}
