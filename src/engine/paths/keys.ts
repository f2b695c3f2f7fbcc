/** The key with which each certificate of a path checks signatures. */

import { NULL } from '../der/writer';
import type { PublicKey } from '../keys/key';
import type { Certificate } from '../x509/certificate';

/** A DSA key may leave its parameters to be taken from its issuer's (RFC 3279 2.3.2). */
export function lacksParameters(key: PublicKey): boolean {
  return key.type === 'dsa' && (key.algorithm.parameters ?? NULL).equals(NULL);
}

/** For a path from leaf to anchor, each working_public_key with its parameters (RFC 5280 6.1.4 d to f). */
export function workingKeys(path: readonly Certificate[]): PublicKey[] {
  const keys = path.map(({ publicKeyInfo }) => publicKeyInfo.key);
  for (let index = keys.length - 2; index >= 0; index--) {
    const [key, above] = [keys[index], keys[index + 1]];
    if (key.type === 'dsa' && above.type === 'dsa' && lacksParameters(key)) {
      keys[index] = { ...key, algorithm: above.algorithm };
    }
  }
  return keys;
}
