/** Certificates, found by subject. */

import { memoize } from '../memoize';
import type { Certificate } from '../x509/certificate';
import type { Name } from '../x509/name';
import { nameKey } from '../x509/name-comparison';

/** Equal for copies of one certificate. */
export const identityOf = memoize(({ der }: Certificate): string => der.toString('latin1'));

/** A trust store that is given again is not indexed again. */
const indexOf = memoize((pool: readonly Certificate[]) => {
  const bySubject = new Map<string, Certificate[]>();
  for (const certificate of pool) {
    const key = nameKey(certificate.subject);
    const namesakes = bySubject.get(key);
    if (namesakes) namesakes.push(certificate);
    else bySubject.set(key, [certificate]);
  }
  return bySubject;
});

/** The latest to expire come first, so the order of a pool seldom decides which path is found. */
const arranged = memoize((namesakes: readonly Certificate[]): readonly Certificate[] => {
  const distinct = new Map(namesakes.map((certificate) => [identityOf(certificate), certificate]));
  return [...distinct.values()].sort((a, b) => b.notAfter - a.notAfter);
});

/** Without duplicates. */
export function withSubject(pool: readonly Certificate[], subject: Name): readonly Certificate[] {
  const namesakes = indexOf(pool).get(nameKey(subject));
  return namesakes ? arranged(namesakes) : [];
}
