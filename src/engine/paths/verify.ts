/** Whether a certificate leads to a trusted one, and if not, why not. */

import type { Crl } from '../crl/crl';
import { RevocationCheck } from '../crl/revocation';
import { CrlSigners } from '../crl/signers';
import { memoize } from '../memoize';
import type { Certificate } from '../x509/certificate';
import type { Name } from '../x509/name';
import { Budget, BudgetExceeded } from './budget';
import { checkPath, type Findings, issuerFault, type PathOptions } from './check-path';
import { explainDeadEnd } from './dead-ends';
import { fault, mostSpecific, say } from './faults';
import { fitnessFault } from './fitness';
import { IssuerGraph, type TrustStore } from './graph';
import { NO_POLICY_OPTIONS } from './policies';
import { identityOf, withSubject } from './pool';
import { type Path, PathSearch } from './search';

export interface VerifyOptions extends PathOptions, TrustStore {
  /** Absent not to check revocation. */
  readonly crls?: readonly Crl[];
}

/** The certificate is valid if there is no fault. */
export interface Verdict extends Findings {
  /** From the certificate to its anchor, or as far towards one as it goes. */
  readonly chain: Path;
}

export function verifyCertificate(leaf: Certificate, options: VerifyOptions): Verdict {
  const verification = new Verification(leaf, options, new Budget(), []);
  try {
    return verification.run();
  } catch (error) {
    if (error instanceof BudgetExceeded) return verification.abandon(error);
    throw error;
  }
}

class Verification {
  private readonly graph: IssuerGraph;
  private readonly revocation?: RevocationCheck;
  /** The most telling of the paths that have failed. */
  private best?: Verdict;

  /** `pendingSigners` are the CRL signers whose own verification has led to this one. */
  constructor(
    private readonly leaf: Certificate,
    private readonly options: VerifyOptions,
    private readonly budget: Budget,
    private readonly pendingSigners: readonly Certificate[],
  ) {
    const { crls, time, strength } = options;
    this.graph = new IssuerGraph(options, budget);
    const signers = new CrlSigners(strength, budget, {
      candidates: (name) => this.certificatesOf(name),
      verify: (signer, anchor) => this.verifySigner(signer, anchor),
    });
    this.revocation = crls && new RevocationCheck(crls, time, signers, budget);
  }

  run(): Verdict {
    const leafFault = fitnessFault(this.leaf, this.options.leaf);
    const isSound = memoize((issuer: Certificate) => !issuerFault(issuer, this.options));
    const sound = new PathSearch(this.leaf, this.graph, isSound);
    for (const path of sound.paths()) {
      const verdict = this.judge(path);
      // No other path can cure a fault in the leaf itself.
      if (!verdict.fault || leafFault || this.revocation?.hasFoundRevoked(this.leaf)) return verdict;
      if (mostSpecific(this.best?.fault, verdict.fault) !== this.best?.fault) this.best = verdict;
    }
    return this.best ?? this.diagnose();
  }

  /** No path has only sound issuers, so this looks for one that an expired CA or the like has spoilt. */
  private diagnose(): Verdict {
    const search = new PathSearch(this.leaf, this.graph, () => true);
    const [shortest] = search.paths();
    return shortest ? this.judge(shortest) : { ...explainDeadEnd(search, this.graph), warnings: [] };
  }

  private judge(path: Path): Verdict {
    // A trusted root, asked about itself, is not below any anchor.
    const isAnchor = path.length === 2 && identityOf(path[0]) === identityOf(path[1]);
    const chain = isAnchor ? [this.leaf] : path;
    const found = checkPath(chain, this.options, this.budget);
    const fault =
      fitnessFault(this.leaf, this.options.leaf) ??
      (isAnchor ? issuerFault(this.leaf, this.options) : undefined) ??
      found.fault;
    if (fault || !this.revocation) return { chain, fault, warnings: found.warnings };
    const status = this.revocation.check(chain);
    return { chain, fault: status.fault, warnings: [...found.warnings, ...status.warnings] };
  }

  /** A signer cannot be verified by way of itself, so those that are pending are left out. */
  private certificatesOf(name: Name): Certificate[] {
    const { intermediates, anchors } = this.options;
    const namesakes = [...withSubject(intermediates, name), ...withSubject(anchors, name)];
    return namesakes.filter((signer) => !this.pendingSigners.includes(signer));
  }

  /** A separate CRL signer needs a valid path of its own, to the same anchor (RFC 5280 6.3.3 f). */
  private verifySigner(signer: Certificate, anchor: Certificate): Verdict {
    const leaf = { time: this.options.time, uses: [] };
    const options = { ...this.options, anchors: [anchor], leaf, policies: NO_POLICY_OPTIONS };
    return new Verification(signer, options, this.budget, [...this.pendingSigners, signer]).run();
  }

  abandon({ limit }: BudgetExceeded): Verdict {
    const soFar = this.best?.fault ? say` (the best path so far fails because ${this.best.fault.message})` : '';
    const problem = say`no valid path for ${this.leaf} was found within the budget of ${limit}${soFar}`;
    const cure = 'give only the certificates and CRLs that it needs';
    return { chain: this.best?.chain ?? [this.leaf], fault: fault('budget_exceeded', problem, cure), warnings: [] };
  }
}
