/** How much work an input may ask for. Each limit is far above real use. RSA's are in rsa/limits.ts. */

import { PkiError } from './errors';

export const MAX_INPUT_BYTES = 64 * 1024 * 1024;

/** Only BER and PKCS#12's bags can nest at will. Elsewhere the schema sets the depth, at about 10. */
const MAX_DEPTH = 32;

/** Advice for PBKDF2 is now about a million iterations. */
export const MAX_ITERATIONS = 5_000_000;
export const MAX_ITERATIONS_PER_INPUT = 20_000_000;
export const MAX_SALT_BYTES = 1024;

export function checkInputSize(length: number): void {
  if (length > MAX_INPUT_BYTES) throw tooLarge(`the input is over the limit of ${MAX_INPUT_BYTES >> 20} MiB`);
}

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw tooLarge(`it is nested deeper than the limit of ${MAX_DEPTH} levels`);
}

export function tooLarge(message: string): PkiError {
  return new PkiError('INPUT TOO_LARGE', message);
}
