/** RSA encryption with PKCS#1 v1.5 padding or none, by either half of a key (RFC 2313 8 and 9). */

import { PkiError } from '../errors';
import { modulusLength } from '../keys/key';
import { applyKey, type KeyHalf } from './operation';
import { PADDING_OVERHEAD, pad, unpad } from './padding';

export type Padding = 'pkcs1' | 'none';

const TOO_LONG = 'Message length exceeds key length';

export function encrypt(message: Buffer, using: KeyHalf, padding: Padding): Buffer {
  const block = padding === 'none' ? message : padMessage(message, using);
  const ciphertext = applyKey(using, block);
  if (ciphertext) return ciphertext;
  const isLonger = block.length > modulusLength(using.key);
  throw new PkiError('MESSAGE TOO_LONG', isLonger ? TOO_LONG : `${TOO_LONG}: as a number it must be below the modulus`);
}

function padMessage(message: Buffer, { half, key }: KeyHalf): Buffer {
  const length = modulusLength(key);
  const limit = length - PADDING_OVERHEAD;
  if (limit < 0) throw new PkiError('KEY TOO_SMALL', `a ${length * 8}-bit key has no room for padding`);
  if (message.length > limit) {
    throw new PkiError(
      'MESSAGE TOO_LONG',
      `${TOO_LONG}: a ${length * 8}-bit key encrypts at most ${limit} bytes, and this is ${message.length}`,
    );
  }
  return pad(message, length, half === 'private' ? 1 : 2);
}

/**
 * Undefined for every kind of failure alike. Node refuses to remove this padding itself
 * (CVE-2023-46809), so that is done here.
 */
export function decrypt(ciphertext: Buffer, using: KeyHalf, padding: Padding): Buffer | undefined {
  const block = applyKey(using, ciphertext);
  return block && padding === 'pkcs1' ? unpad(block) : block;
}
