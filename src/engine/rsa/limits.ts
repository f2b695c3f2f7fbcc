import { PkiError } from '../errors';
import { bitLength } from '../integers';
import type { RsaPublicKey } from '../keys/key';

/** OpenSSL's own limit. */
export const MAX_RSA_BITS = 16384;

/** OpenSSL refuses an exponent of over 64 bits with a modulus of over 3072. */
const SMALL_MODULUS_BITS = 3072;
export const MAX_EXPONENT_BITS = 64;

/** Node imports any numbers, and OpenSSL objects only when they are used. */
export function checkRsaNumbers({ n, e }: RsaPublicKey): void {
  const bits = bitLength(n);
  if (bits > MAX_RSA_BITS) {
    throw new PkiError('KEY UNSUPPORTED', `the RSA key has ${bits} bits; the most that can be used is ${MAX_RSA_BITS}`);
  }
  if (n % 2n !== 1n || e < 2n || e >= n) {
    throw new PkiError('KEY INVALID', 'this is not an RSA key: n must be odd, and e between 1 and n');
  }
  if (bits > SMALL_MODULUS_BITS && bitLength(e) > MAX_EXPONENT_BITS) {
    throw new PkiError('KEY UNSUPPORTED', `e must fit ${MAX_EXPONENT_BITS} bits in an RSA key of this size`);
  }
}
