/** Who signed whom within a bundle. This is no validation: dates and constraints play no part. */

import { hasIssued } from '#engine/paths/issuance';
import { identityOf, likelyIssuers } from '#engine/paths/pool';
import type { Certificate } from '#engine/x509/certificate';

/** Deeper certificates are drawn at this depth. */
const MAX_DRAWN_DEPTH = 12;

/** Only a bundle with very many CAs of one name, and no key identifiers, needs more failed signature checks. */
const MAX_MISSES = 5000;

/** The search for a certificate's signer was given up. */
export const NOT_SEARCHED = -1;

/** For each certificate, the position of the one that signed it: its own if it is self-signed. */
export function findSigners(certificates: readonly (Certificate | undefined)[]): (number | undefined)[] {
  const present = certificates.filter((certificate) => certificate !== undefined);
  const positions = new Map<string, number>();
  certificates.forEach((certificate, position) => {
    if (certificate && !positions.has(identityOf(certificate))) positions.set(identityOf(certificate), position);
  });
  let missesLeft = MAX_MISSES;
  return certificates.map((certificate, position) => {
    if (certificate === undefined) return undefined;
    if (hasIssued(certificate, certificate)) return position;
    let isFirst = true;
    for (const candidate of likelyIssuers(present, certificate)) {
      if (!isFirst && missesLeft-- <= 0) return NOT_SEARCHED;
      if (hasIssued(candidate, certificate)) return positions.get(identityOf(candidate));
      isFirst = false;
    }
    return undefined;
  });
}

export interface Branch {
  readonly position: number;

  /** The lines that lead to it. */
  readonly lead: string;
}

/** Each of the positions once, under its signer. Certificates that signed each other start from the first of them. */
export function drawTree(positions: readonly number[], signerOf: (position: number) => number | undefined): Branch[] {
  const children = new Map(positions.map((position): [number, number[]] => [position, []]));
  const isTop = (position: number): boolean => (signerOf(position) ?? position) === position;
  for (const position of positions) children.get(signerOf(position) ?? position)?.push(position);
  const branches: Branch[] = [];
  const placed = new Set<number>();
  for (const top of [...positions.filter(isTop), ...positions]) {
    if (placed.has(top)) continue;
    placed.add(top);
    const stack = [{ position: top, lead: '', trunk: '' }];
    for (let next = stack.pop(); next; next = stack.pop()) {
      branches.push(next);
      const trunk = next.trunk.slice(0, MAX_DRAWN_DEPTH * 3);
      const below = children.get(next.position)?.filter((position) => !placed.has(position)) ?? [];
      for (const [index, position] of below.reverse().entries()) {
        placed.add(position);
        stack.push({
          position,
          lead: trunk + (index === 0 ? '└─ ' : '├─ '),
          trunk: trunk + (index === 0 ? '   ' : '│  '),
        });
      }
    }
  }
  return branches;
}
