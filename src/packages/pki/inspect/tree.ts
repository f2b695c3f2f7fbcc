/** Who signed whom within a bundle. This is no validation: dates and constraints play no part. */

import { hasIssued } from '../../../engine/paths/issuance';
import type { Certificate } from '../../../engine/x509/certificate';
import { findExtension } from '../../../engine/x509/extensions/extension';
import { nameKey } from '../../../engine/x509/name-comparison';

/** Bounds the signatures checked for each certificate, where very many share a name. */
const MAX_CANDIDATES = 10;

/** Deeper certificates are drawn at this depth. */
const MAX_DRAWN_DEPTH = 12;

function identityKey(name: Certificate['subject'], keyIdentifier: Buffer | undefined): string {
  return `${keyIdentifier?.toString('hex') ?? ''} ${nameKey(name)}`;
}

/** For each certificate, the position of the one that signed it: its own if it is self-signed. */
export function findSigners(certificates: readonly (Certificate | undefined)[]): (number | undefined)[] {
  const holders = new Map<string, number[]>();
  certificates.forEach((certificate, position) => {
    if (certificate === undefined) return;
    for (const identifier of new Set([findExtension(certificate.extensions, 'subjectKeyIdentifier'), undefined])) {
      const key = identityKey(certificate.subject, identifier);
      const known = holders.get(key) ?? [];
      if (known.length < MAX_CANDIDATES) holders.set(key, [...known, position]);
    }
  });
  return certificates.map((certificate, position) => {
    if (certificate === undefined) return undefined;
    const identifier = findExtension(certificate.extensions, 'authorityKeyIdentifier')?.keyIdentifier;
    const others = [identifier, undefined].flatMap((each) => holders.get(identityKey(certificate.issuer, each)) ?? []);
    return [...new Set([position, ...others])].find((each) =>
      hasIssued(certificates[each] as Certificate, certificate),
    );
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
