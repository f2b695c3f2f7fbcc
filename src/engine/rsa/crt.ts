import { modularInverse } from '../integers';
import type { RsaPrivateKey } from '../keys/key';
import { checkRsaNumbers } from './limits';

/** The Chinese-remainder form of a private key (RFC 8017 3.2), by its names in JWK. */
export interface CrtParameters {
  readonly p: bigint;
  readonly q: bigint;
  readonly dp: bigint;
  readonly dq: bigint;
  readonly qi: bigint;
}

/** Undefined unless the key has two primes, and they agree with its other numbers. */
export function crtParameters(key: RsaPrivateKey): CrtParameters | undefined {
  checkRsaNumbers(key);
  const { n, e, d, p, q } = key;
  if (p === undefined || q === undefined || p < 3n || q < 3n || p * q !== n) return undefined;
  const dp = d % (p - 1n);
  const dq = d % (q - 1n);
  if ((e * dp) % (p - 1n) !== 1n || (e * dq) % (q - 1n) !== 1n) return undefined;
  const qi = modularInverse(q, p);
  return qi === undefined ? undefined : { p, q, dp, dq, qi };
}
