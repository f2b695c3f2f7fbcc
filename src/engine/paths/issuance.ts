/** How two certificates are related, with no regard to dates, constraints or trust. */

import type { Certificate } from '../x509/certificate';
import { isSameName } from '../x509/name-comparison';
import { isSignedBy } from '../x509/signed';

/** Whether `certificate` names `issuer` and bears its signature. Names are compared first, so a miss is cheap. */
export function hasIssued(issuer: Certificate, certificate: Certificate): boolean {
  return isSameName(certificate.issuer, issuer.subject) && isSignedBy(certificate, issuer.publicKeyInfo.key);
}

/** A root, or a CA's certificate for another key of its own (RFC 5280 3.2). */
export function isSelfIssued({ subject, issuer }: Certificate): boolean {
  return isSameName(subject, issuer);
}
