/** Validation of one path (RFC 5280 6.1), but for revocation and what is asked of the leaf alone. */

import type { Seconds } from '../der/time';
import type { Certificate } from '../x509/certificate';
import type { Budget } from './budget';
import { signatureFault } from './dead-ends';
import { type Fault, firstFault, type Message } from './faults';
import { fitnessFault, type Requirements, type Use } from './fitness';
import { isSelfIssued } from './issuance';
import { workingKeys } from './keys';
import { nameConstraintFault } from './name-constraints';
import { checkPolicies, type PolicyOptions } from './policies';
import type { Path } from './search';
import { isRefused, pathWeaknesses, type Strength } from './strength';

export interface PathOptions {
  /** When the issuers must be in date and the CRLs current. */
  readonly time: Seconds;
  readonly leaf: Requirements;
  readonly strength: Strength;
  readonly policies: PolicyOptions;
}

export interface Findings {
  readonly fault?: Fault;
  readonly warnings: readonly Message[];
}

export function checkPath(path: Path, options: PathOptions, budget: Budget): Findings {
  const keys = workingKeys(path);
  const weaknesses = pathWeaknesses(path, keys);
  const policies = checkPolicies(path, options.policies, budget);
  const isHostAsked = options.leaf.uses.some(({ kind }) => kind === 'host');
  const fault =
    firstFault(path.slice(0, -1), (certificate, index) =>
      budget.isSignedBy(certificate, keys[index + 1]) ? undefined : signatureFault(certificate),
    ) ??
    issuersFault(path, options) ??
    weaknesses.find((weakness) => isRefused(weakness, options.strength)) ??
    nameConstraintFault(path, isHostAsked, budget) ??
    policies.fault;
  const warnings = weaknesses
    .filter((weakness) => !isRefused(weakness, options.strength))
    .map(({ message }) => message);
  return { fault, warnings: policies.warning ? [...warnings, policies.warning] : warnings };
}

function issuersFault(path: Path, options: PathOptions): Fault | undefined {
  let casBelow = 0;
  for (const issuer of path.slice(1)) {
    const fault = issuerFault(issuer, options, casBelow);
    if (fault) return fault;
    // A CA's certificate for another key of its own adds nothing to the length (6.1.4 l).
    if (!isSelfIssued(issuer)) casBelow++;
  }
  return undefined;
}

/** An anchor is held to the same. A CA's extKeyUsage limits all below it, as in OpenSSL and browsers. */
export function issuerFault(issuer: Certificate, { time, leaf }: PathOptions, casBelow = 0): Fault | undefined {
  const uses: Use[] = [{ kind: 'issuer', casBelow }, ...leaf.uses.filter(({ kind }) => kind === 'purpose')];
  return fitnessFault(issuer, { time, uses });
}
