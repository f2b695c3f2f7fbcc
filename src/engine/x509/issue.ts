/** Writing certificates (RFC 5280 4.1). */

import { encodeAlgorithmIdentifier } from '../der/algorithm-identifier';
import { constructed } from '../der/tags';
import type { Seconds } from '../der/time';
import * as der from '../der/writer';
import { PkiError } from '../errors';
import type { PublicKey } from '../keys/key';
import { encodePublicKeyInfo, isSamePublicKey, keyIdentifier } from '../keys/public-key';
import type { Signer } from '../keys/signing';
import type { Certificate } from './certificate';
import { type Extension, encodeExtensions, findExtension } from './extensions/extension';
import type { Name } from './name';
import { signBody } from './signed';

export interface CertificateTemplate {
  readonly serialNumber: bigint;
  readonly notBefore: Seconds;
  readonly notAfter: Seconds;
  readonly subject: Name;
  readonly publicKey: PublicKey;
  readonly extensions: readonly Extension[];
}

export interface Issuer extends Signer {
  readonly name: Name;
  /** Absent when a CA signs its own first certificate. */
  readonly certificate?: Certificate;
}

const VERSION_3 = der.element(constructed(0), [der.integer(2)]);

/** Whatever another key signed in the CA's name would never verify. */
export function checkIssuerKey(key: PublicKey, certificate: Certificate | undefined): void {
  if (certificate && !isSamePublicKey(certificate.publicKeyInfo.key, key)) {
    throw new PkiError('KEY MISMATCH', "the CA's private key does not match the CA's certificate");
  }
}

/** Clients match it with the CA's subjectKeyIdentifier, however that was made (RFC 5280 4.2.1.2). */
export function issuerKeyIdentifier({ key, certificate }: Issuer): Buffer {
  return findExtension(certificate?.extensions ?? [], 'subjectKeyIdentifier') ?? keyIdentifier(key);
}

/** Returns DER. Without extensions it is version 1 (RFC 5280 4.1.2.1). */
export function issueCertificate(template: CertificateTemplate, issuer: Issuer): Buffer {
  const hasExtensions = template.extensions.length > 0;
  return signBody(issuer, (algorithm) =>
    der.sequence(
      hasExtensions ? VERSION_3 : undefined,
      der.integer(template.serialNumber),
      encodeAlgorithmIdentifier(algorithm),
      issuer.name.der,
      der.sequence(der.time(template.notBefore), der.time(template.notAfter)),
      template.subject.der,
      encodePublicKeyInfo(template.publicKey),
      hasExtensions ? der.element(constructed(3), [encodeExtensions(template.extensions)]) : undefined,
    ),
  );
}
