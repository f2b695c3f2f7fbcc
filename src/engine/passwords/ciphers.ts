/** The block ciphers that protect keys. */

import { type CipherGCMTypes, createCipheriv, createDecipheriv } from 'node:crypto';
import type forge from 'node-forge';
import type { Oid } from '../der/oid';
import { PkiError } from '../errors';

export interface Cipher {
  /** As in a PEM header, and as OpenSSL knows it. */
  readonly name: string;
  readonly oid?: Oid;
  readonly keyLength: number;
  readonly blockLength: number;
  /** RC2 alone has a strength apart from the length of its key (RFC 2268 2). */
  readonly effectiveBits?: number;
}

export interface CipherKey {
  readonly key: Buffer;
  readonly iv: Buffer;
}

export const DES: Cipher = { name: 'DES-CBC', oid: '1.3.14.3.2.7', keyLength: 8, blockLength: 8 };
export const TWO_KEY_DES: Cipher = { name: 'DES-EDE-CBC', keyLength: 16, blockLength: 8 };
export const TRIPLE_DES: Cipher = { name: 'DES-EDE3-CBC', oid: '1.2.840.113549.3.7', keyLength: 24, blockLength: 8 };
export const AES_256 = { name: 'AES-256-CBC', oid: '2.16.840.1.101.3.4.1.42', keyLength: 32, blockLength: 16 };

export const CIPHERS: readonly Cipher[] = [
  DES,
  TWO_KEY_DES,
  TRIPLE_DES,
  { name: 'AES-128-CBC', oid: '2.16.840.1.101.3.4.1.2', keyLength: 16, blockLength: 16 },
  { name: 'AES-192-CBC', oid: '2.16.840.1.101.3.4.1.22', keyLength: 24, blockLength: 16 },
  AES_256,
  { name: 'CAMELLIA-128-CBC', oid: '1.2.392.200011.61.1.1.1.2', keyLength: 16, blockLength: 16 },
  { name: 'CAMELLIA-192-CBC', oid: '1.2.392.200011.61.1.1.1.3', keyLength: 24, blockLength: 16 },
  { name: 'CAMELLIA-256-CBC', oid: '1.2.392.200011.61.1.1.1.4', keyLength: 32, blockLength: 16 },
];

/** RFC 5084 3.2 */
export const GCM_KEY_LENGTHS: Readonly<Record<Oid, number>> = {
  '2.16.840.1.101.3.4.1.6': 16,
  '2.16.840.1.101.3.4.1.26': 24,
  '2.16.840.1.101.3.4.1.46': 32,
};

/** The tag follows the ciphertext. With a wrong key the tag is wrong, and there is no plaintext. */
export function decryptGcm({ key, iv }: CipherKey, tagLength: number, ciphertext: Buffer): Buffer | undefined {
  if (iv.length === 0 || iv.length > 64 || tagLength < 12 || tagLength > Math.min(16, ciphertext.length)) {
    throw new PkiError(
      'INPUT INVALID',
      'the encrypted data is truncated or damaged: its GCM parameters are impossible',
    );
  }
  const decryptor = createDecipheriv(`aes-${key.length * 8}-gcm` as CipherGCMTypes, key, iv, {
    authTagLength: tagLength,
  });
  const plaintext = decryptor.setAuthTag(ciphertext.subarray(-tagLength)).update(ciphertext.subarray(0, -tagLength));
  try {
    return Buffer.concat([plaintext, decryptor.final()]);
  } catch {
    return undefined;
  }
}

export function rc2(effectiveBits: number): Cipher {
  return { name: 'RC2-CBC', keyLength: effectiveBits / 8, blockLength: 8, effectiveBits };
}

/** With PKCS#7 padding (RFC 5652 6.3). */
export function encryptCbc({ name }: Cipher, { key, iv }: CipherKey, plaintext: Buffer): Buffer {
  const encryptor = createCipheriv(name, key, iv);
  return Buffer.concat([encryptor.update(plaintext), encryptor.final()]);
}

/** The padding stays, since tcllib's is not the standard one, and DER tells its own length. */
export function decryptCbc(cipher: Cipher, { key, iv }: CipherKey, ciphertext: Buffer): Buffer {
  if (iv.length !== cipher.blockLength || ciphertext.length % cipher.blockLength !== 0) {
    throw new PkiError('INPUT INVALID', 'the encrypted data is truncated or damaged: it is not whole blocks');
  }
  if (cipher.effectiveBits) return decryptRc2(cipher.effectiveBits, { key, iv }, ciphertext);
  // OpenSSL 3 withholds single DES, but triple DES with one key three times is the same cipher.
  if (cipher === DES) return decryptCbc(TRIPLE_DES, { key: Buffer.concat([key, key, key]), iv }, ciphertext);
  const decryptor = createDecipheriv(cipher.name, key, iv).setAutoPadding(false);
  return Buffer.concat([decryptor.update(ciphertext), decryptor.final()]);
}

/** OpenSSL 3 withholds RC2 too, and it protects the certificates in most older PKCS#12 files. */
function decryptRc2(effectiveBits: number, { key, iv }: CipherKey, ciphertext: Buffer): Buffer {
  const { createDecryptionCipher }: typeof forge.rc2 = require('node-forge/lib/rc2');
  const { createBuffer }: typeof forge.util = require('node-forge/lib/util');
  const decryptor = createDecryptionCipher(key.toString('latin1'), effectiveBits);
  decryptor.start(iv.toString('latin1'));
  decryptor.update(createBuffer(ciphertext.toString('latin1')));
  return Buffer.from(decryptor.output.getBytes(), 'latin1');
}
