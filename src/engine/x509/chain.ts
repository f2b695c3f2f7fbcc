/** Whether a certificate leads to a trusted one. */

import { isSameAlgorithm } from '../der/algorithm-identifier';
import type { Seconds } from '../der/time';
import type { Certificate } from './certificate';
import { isFit } from './fitness';
import { isSameName } from './name';
import { isSignedBy } from './signed';

export interface TrustStore {
  readonly anchors: readonly Certificate[];
  readonly intermediates: readonly Certificate[];
}

interface Step {
  readonly certificate: Certificate;
  /** How many CAs its issuer would have below it, as a path length counts them. */
  readonly casBelow: number;
}

/**
 * Checks names, signatures, and that each issuer, the anchor included, is a CA that is in date and
 * allows a path this long. The leaf's own fitness is the caller's to check.
 *
 * The search is breadth first, so each intermediate is first reached by its shortest path, which
 * is the best for every limit above it. It need never be visited again, and loops end.
 */
export function chainsToAnchor(leaf: Certificate, { anchors, intermediates }: TrustStore, time: Seconds): boolean {
  const unvisited = new Set(intermediates);
  const queue: Step[] = [{ certificate: leaf, casBelow: 0 }];
  for (let step = queue.shift(); step; step = queue.shift()) {
    const current = step;
    if (anchors.some((anchor) => hasIssued(anchor, current, time))) return true;
    for (const issuer of unvisited) {
      if (!hasIssued(issuer, current, time)) continue;
      unvisited.delete(issuer);
      // A CA's certificate for its own next key adds nothing to the length (RFC 5280 4.2.1.9).
      if (isSameName(issuer.subject, issuer.issuer)) queue.unshift({ certificate: issuer, casBelow: current.casBelow });
      else queue.push({ certificate: issuer, casBelow: current.casBelow + 1 });
    }
  }
  return false;
}

function hasIssued(issuer: Certificate, { certificate, casBelow }: Step, time: Seconds): boolean {
  return (
    isSameName(certificate.issuer, issuer.subject) &&
    isFit(issuer, { time, uses: [{ kind: 'signCertificate', casBelow }] }) &&
    isSameAlgorithm(certificate.signedAlgorithm, certificate.signatureAlgorithm) &&
    isSignedBy(certificate, issuer.publicKeyInfo.key)
  );
}
