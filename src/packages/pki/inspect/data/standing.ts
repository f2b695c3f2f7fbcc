import { fromNow } from '#engine/lint/relative-time';
import type { Tone } from '#packages/console/report';
import { now } from '#packages/pki/arguments/words';

const SOON_MS = 30 * 86_400_000;

export interface Standing {
  /** `expires in 12 days` */
  readonly text: string;
  readonly tone: Extract<Tone, 'good' | 'warning' | 'bad'>;
}

export function certificateStanding({ notBefore, notAfter }: { notBefore: string; notAfter: string }): Standing {
  const left = Date.parse(notAfter) - Date.now();
  if (left < 0) return { text: `expired ${relative(notAfter)}`, tone: 'bad' };
  if (Date.parse(notBefore) > Date.now()) return { text: `not yet valid: starts ${relative(notBefore)}`, tone: 'bad' };
  return { text: `expires ${relative(notAfter)}`, tone: left < SOON_MS ? 'warning' : 'good' };
}

/** CRLs are meant to be short-lived, so one that is soon due is in good standing. */
export function crlStanding({ nextUpdate }: { nextUpdate?: string }): Standing {
  if (nextUpdate === undefined) return { text: 'no next update is given', tone: 'warning' };
  if (Date.parse(nextUpdate) < Date.now()) return { text: `expired ${relative(nextUpdate)}`, tone: 'bad' };
  return { text: `next update ${relative(nextUpdate)}`, tone: 'good' };
}

function relative(iso: string): string {
  return fromNow(Date.parse(iso) / 1000, now());
}
