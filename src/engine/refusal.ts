/** The outcome of verifying a certificate of one of the JSON schemes. */

import { formatGeneralizedTime } from './der/time';
import { attempt } from './errors';

/** Scripts match on reasons, so they never change. A message quotes the certificate's own text as it is. */
export interface Refusal<Reason extends string = string> {
  readonly reason: Reason;
  readonly message: string;
}

/** `YYYY-MM-DD HH:MM:SS`, in UTC. */
export function formatDateTime(time: number): string {
  return formatGeneralizedTime(time).replace(/(....)(..)(..)(..)(..)(..)Z/, '$1-$2-$3 $4:$5:$6');
}

/** A time for a message, even one that no calendar holds. */
export function describeTime(time: number | bigint): string {
  return attempt(() => `${formatDateTime(Number(time))} UTC`) ?? `${time} seconds after 1970`;
}
