import type { PublicKey } from '#engine/keys/key';
import { keyBits } from '#engine/keys/public-key';
import { MIN_BITS } from '#engine/paths/strength';
import type { Extension } from '#engine/x509/extensions/extension';
import type { Tone } from '#packages/console/report';
import { fromNow } from '#packages/console/wording';

const SOON_MS = 30 * 86_400_000;

export interface Standing {
  /** `expires in 12 days` */
  readonly text: string;
  readonly tone: Extract<Tone, 'good' | 'warning' | 'bad'>;
}

export function certificateStanding({ notBefore, notAfter }: { notBefore: string; notAfter: string }): Standing {
  const left = Date.parse(notAfter) - Date.now();
  if (left < 0) return { text: `expired ${fromNow(notAfter)}`, tone: 'bad' };
  if (Date.parse(notBefore) > Date.now()) return { text: `not yet valid: starts ${fromNow(notBefore)}`, tone: 'bad' };
  return { text: `expires ${fromNow(notAfter)}`, tone: left < SOON_MS ? 'warning' : 'good' };
}

/** CRLs are meant to be short-lived, so one that is soon due is in good standing. */
export function crlStanding({ nextUpdate }: { nextUpdate?: string }): Standing {
  if (nextUpdate === undefined) return { text: 'no next update is given', tone: 'warning' };
  if (Date.parse(nextUpdate) < Date.now()) return { text: `expired ${fromNow(nextUpdate)}`, tone: 'bad' };
  return { text: `next update ${fromNow(nextUpdate)}`, tone: 'good' };
}

export function standingWarnings({ text, tone }: Standing): string[] {
  return tone === 'good' ? [] : [text];
}

export function keyWarnings(key: PublicKey): string[] {
  const [bits, minimum] = [keyBits(key), MIN_BITS[key.type]];
  return bits && minimum && bits < minimum
    ? [`weak key: ${bits} bits, where ${minimum} is the least that is safe`]
    : [];
}

/** `algorithm` is a friendly name, which also covers digests too old for the engine to check. */
export function signatureWarnings(algorithm = ''): string[] {
  const [digest] = /MD\d|SHA-1$/.exec(algorithm) ?? [];
  return digest ? [`weak signature: ${digest} can be forged`] : [];
}

/** RFC 5280 4.2 */
export function extensionWarnings(extensions: readonly Extension[]): string[] {
  return extensions
    .filter(({ name, critical }) => critical && name === undefined)
    .map(({ oid }) => `unknown critical extension ${oid}: validation will fail`);
}
