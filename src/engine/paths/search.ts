/** Path building (RFC 4158): every way from a certificate to an anchor, the shortest first. */

import type { Certificate } from '../x509/certificate';
import { isSameName } from '../x509/name-comparison';
import { keyIdentity } from './budget';
import type { IssuerGraph } from './graph';
import { identityOf } from './pool';

/** From a leaf to an anchor. */
export type Path = readonly Certificate[];

/**
 * Each round explores one more level of issuers, and then gives the paths of that length. It turns
 * only where an anchor is known to be near enough, so a tangle that leads nowhere is never walked.
 */
export class PathSearch {
  /** Each certificate reached, nearest first, and the one from which it was first reached. */
  private readonly reachedFrom = new Map<Certificate, Certificate | undefined>();
  /** The links explored so far, reversed. */
  private readonly issuedBy = new Map<Certificate, Certificate[]>();
  /** How many links from the nearest anchor. */
  private distances = new Map<Certificate, number>();
  /** Whether the last round passed by a way to an anchor for being too long. */
  private hasLongerPaths = false;

  constructor(
    private readonly leaf: Certificate,
    private readonly graph: IssuerGraph,
    private readonly mayIssue: (certificate: Certificate) => boolean,
  ) {}

  *paths(): Generator<Path> {
    this.reachedFrom.set(this.leaf, undefined);
    let frontier = [this.leaf];
    for (let links = 1; frontier.length > 0 || this.hasLongerPaths; links++) {
      if (frontier.length > 0) {
        frontier = frontier.flatMap((certificate) => this.explore(certificate));
        this.distances = this.measureDistances();
      }
      this.hasLongerPaths = false;
      yield* this.extend([this.leaf], links);
    }
  }

  /** The certificates that `paths` reached, nearest first. */
  reached(): Certificate[] {
    return [...this.reachedFrom.keys()];
  }

  /** The shortest way from the leaf to one of those. */
  trailTo(certificate: Certificate): Certificate[] {
    const trail: Certificate[] = [];
    for (let step: Certificate | undefined = certificate; step; step = this.reachedFrom.get(step)) trail.push(step);
    return trail.reverse();
  }

  /** Records the certificate's issuers, and returns the intermediates among them that are new. */
  private explore(certificate: Certificate): Certificate[] {
    const issuers = this.graph.issuersOf(certificate).filter(this.mayIssue);
    for (const issuer of issuers) {
      const issued = this.issuedBy.get(issuer);
      if (issued) issued.push(certificate);
      else this.issuedBy.set(issuer, [certificate]);
    }
    const fresh = issuers.filter((issuer) => !this.graph.isAnchor(issuer) && !this.reachedFrom.has(issuer));
    for (const issuer of fresh) this.reachedFrom.set(issuer, certificate);
    return fresh;
  }

  private measureDistances(): Map<Certificate, number> {
    const anchors = [...this.issuedBy.keys()].filter((issuer) => this.graph.isAnchor(issuer));
    const distances = new Map(anchors.map((anchor) => [anchor, 0]));
    for (const [issuer, distance] of distances) {
      const issued = this.issuedBy.get(issuer) ?? [];
      this.graph.budget.spend('search steps', issued.length);
      for (const certificate of issued) {
        if (!distances.has(certificate)) distances.set(certificate, distance + 1);
      }
    }
    return distances;
  }

  /** The paths that go on from `trail` by exactly this many links. */
  private *extend(trail: Path, links: number): Generator<Path> {
    for (const issuer of this.graph.issuersOf(trail[trail.length - 1])) {
      const distance = this.distances.get(issuer);
      this.graph.budget.spend('search steps', distance ? trail.length : 1);
      if (distance === 0 && links === 1) yield [...trail, issuer];
      if (!distance || closesLoop(trail, issuer)) continue;
      if (distance < links) yield* this.extend([...trail, issuer], links - 1);
      else this.hasLongerPaths = true;
    }
  }
}

/** To meet an issuer's name and key again gains nothing (RFC 4158 2.4.2). */
function closesLoop([leaf, ...issuers]: Path, issuer: Certificate): boolean {
  if (identityOf(issuer) === identityOf(leaf)) return true;
  const key = keyIdentity(issuer.publicKeyInfo.key);
  return issuers.some(
    ({ subject, publicKeyInfo }) => isSameName(subject, issuer.subject) && keyIdentity(publicKeyInfo.key) === key,
  );
}
