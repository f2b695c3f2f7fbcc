/** Certificates, found by subject. */

import { groupBy } from '../group-by';
import { memoize } from '../memoize';
import type { Certificate } from '../x509/certificate';
import { findExtension } from '../x509/extensions/extension';
import type { Name } from '../x509/name';
import { nameKey } from '../x509/name-comparison';

/** Equal for copies of one certificate. */
export const identityOf = memoize(({ der }: Certificate): string => der.toString('latin1'));

/** A trust store that is given again is not indexed again. */
const indexOf = memoize((pool: readonly Certificate[]) => groupBy(pool, ({ subject }) => nameKey(subject)));

/** The latest to expire come first, so the order of a pool seldom decides which path is found. */
const arranged = memoize((namesakes: readonly Certificate[]): readonly Certificate[] => {
  // Of two copies, one that is marked as not to be trusted for something must not be lost.
  const markedLast = namesakes.toSorted((a, b) => Number(!!a.trustSettings) - Number(!!b.trustSettings));
  const distinct = new Map(markedLast.map((certificate) => [identityOf(certificate), certificate]));
  return [...distinct.values()].sort((a, b) => b.notAfter - a.notAfter);
});

/** Without duplicates. */
export function withSubject(pool: readonly Certificate[], subject: Name): readonly Certificate[] {
  const namesakes = indexOf(pool).get(nameKey(subject));
  return namesakes ? arranged(namesakes) : [];
}

const byKeyIdentifier = memoize((namesakes: readonly Certificate[]) =>
  groupBy(namesakes, ({ extensions }) => findExtension(extensions, 'subjectKeyIdentifier')?.toString('hex')),
);

/** Those of the issuer's name, and first those that have the key identifier that the certificate gives. */
export function* likelyIssuers(
  pool: readonly Certificate[],
  { issuer, extensions }: Certificate,
): Generator<Certificate> {
  const namesakes = withSubject(pool, issuer);
  const identifier = findExtension(extensions, 'authorityKeyIdentifier')?.keyIdentifier?.toString('hex');
  const identified = new Set(identifier === undefined ? [] : byKeyIdentifier(namesakes).get(identifier));
  yield* identified;
  for (const namesake of namesakes) if (!identified.has(namesake)) yield namesake;
}
