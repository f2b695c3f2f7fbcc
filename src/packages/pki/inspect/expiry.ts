/** The certificates that end soon, for `pkish --expires`. */

import { fromNow } from '#engine/lint/relative-time';
import type { Vocabulary } from '#engine/x509/name-text';
import { type Line, line } from '#packages/console/report';
import { now } from '../arguments/words';
import { certificateOf } from '../reader/choose';
import { describe } from './data/describe';
import type { CertificateItem } from './data/schema';
import type { Found } from './sources';

const SECONDS_PER_DAY = 86_400;

/** This is what `--json` writes, so its names are fixed. */
export interface Expiring extends Pick<CertificateItem, 'subject' | 'names' | 'notAfter' | 'sha256'> {
  readonly file: string;

  /** Whole days, and below zero once it has ended. */
  readonly daysLeft: number;
}

/** The first to end comes first. */
export function findExpiring(found: readonly Found[], days: number, vocabulary: Vocabulary): Expiring[] {
  return found
    .map(({ file, held }) => ({ file, held, left: (certificateOf(held).notAfter - now()) / SECONDS_PER_DAY }))
    .filter(({ left }) => left <= days)
    .sort((a, b) => a.left - b.left)
    .map(({ file, held, left }) => {
      const { subject, names, notAfter, sha256 } = describe(held, vocabulary) as CertificateItem;
      return { file, subject, names, notAfter, daysLeft: Math.floor(left), sha256 };
    });
}

export function expiryLine({ file, subject, names, notAfter, daysLeft }: Expiring): Line {
  const when = `${daysLeft < 0 ? 'expired' : 'expires'} ${fromNow(Date.parse(notAfter) / 1000, now())}`;
  return line(
    `${file}: ${subject || names[0]} ${when}, on ${notAfter.split('T')[0]}`,
    daysLeft < 0 ? 'bad' : 'warning',
  );
}
