/** Who issued whom, among the certificates of one validation. */

import { memoize } from '../memoize';
import type { Certificate } from '../x509/certificate';
import { findExtension } from '../x509/extensions/extension';
import { type Budget, keyIdentity } from './budget';
import { lacksParameters } from './keys';
import { identityOf, withSubject } from './pool';

export interface TrustStore {
  readonly anchors: readonly Certificate[];
  readonly intermediates: readonly Certificate[];
}

/** Links are found when they are first asked for, so strangers in the store cost nothing. */
export class IssuerGraph {
  private readonly links = new Map<Certificate, readonly Certificate[]>();
  private readonly anchorsMet = new Set<Certificate>();

  constructor(
    private readonly store: TrustStore,
    readonly budget: Budget,
  ) {}

  /** For a certificate that this graph gave. */
  isAnchor(certificate: Certificate): boolean {
    return this.anchorsMet.has(certificate);
  }

  /** Those whose subject is the certificate's issuer, anchors first. */
  namedIssuersOf({ issuer }: Certificate): readonly Certificate[] {
    const anchors = withSubject(this.store.anchors, issuer);
    const intermediates = withSubject(this.store.intermediates, issuer);
    this.budget.spend('search steps', 1 + anchors.length + intermediates.length);
    for (const anchor of anchors) this.anchorsMet.add(anchor);
    if (intermediates.length === 0) return anchors;
    const trusted = new Set(anchors.map(identityOf));
    return [...anchors, ...intermediates.filter((intermediate) => !trusted.has(identityOf(intermediate)))];
  }

  /** Those of them whose key made its signature, or may have: one that lacks parameters is judged on its path. */
  issuersOf(certificate: Certificate): readonly Certificate[] {
    let issuers = this.links.get(certificate);
    if (!issuers) {
      const named = this.namedIssuersOf(certificate);
      // Key identifiers save signature checks, but only as hints (RFC 4158 3.5.12).
      let keys = this.signingKeys(
        certificate,
        named.filter((issuer) => !identifiesOtherKey(certificate, issuer)),
      );
      if (keys.size === 0) keys = this.signingKeys(certificate, named);
      issuers = named.filter(({ publicKeyInfo: { key } }) => lacksParameters(key) || keys.has(keyIdentity(key)));
      this.links.set(certificate, issuers);
    }
    return issuers;
  }

  private signingKeys(certificate: Certificate, candidates: readonly Certificate[]): Set<string> {
    const keys = candidates.map(({ publicKeyInfo }) => publicKeyInfo.key);
    return new Set(keys.filter((key) => this.budget.isSignedBy(certificate, key)).map(keyIdentity));
  }
}

const keyIdentifiersOf = memoize(({ extensions }: Certificate) => ({
  own: findExtension(extensions, 'subjectKeyIdentifier'),
  issuers: findExtension(extensions, 'authorityKeyIdentifier')?.keyIdentifier,
}));

/** Whether the certificate says that it was signed by some key other than this issuer's. */
export function identifiesOtherKey(certificate: Certificate, issuer: Certificate): boolean {
  const [wanted, actual] = [keyIdentifiersOf(certificate).issuers, keyIdentifiersOf(issuer).own];
  return wanted !== undefined && actual !== undefined && !wanted.equals(actual);
}
