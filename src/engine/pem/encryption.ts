/** OpenSSL's traditional encryption of PEM blocks, announced by `Proc-Type` and `DEK-Info` headers. */

import { createHash } from 'node:crypto';
import { PkiError } from '../errors';
import { CIPHERS, type Cipher, type CipherKey, decryptCbc, encryptCbc } from '../passwords/ciphers';
import type { Password } from '../passwords/password';
import { secureRandomBytes } from '../random';
import { encodePemBody, type PemContents } from './blocks';

const ENCRYPTED = '4,ENCRYPTED';
const SALT_LENGTH = 8;
/** tcllib pads with this byte, however many it needs. */
const TCLLIB_PADDING = 0x09;

export function isEncrypted({ headers }: PemContents): boolean {
  return headers.get('PROC-TYPE') === ENCRYPTED;
}

/** The body of a PEM block that holds `data` under a password. Only AES is written. */
export function encryptPemBody(data: Buffer, password: string, cipherName = 'AES-256-CBC'): string {
  const cipher = CIPHERS.find(({ name }) => name === cipherName && name.startsWith('AES-'));
  if (!cipher) {
    throw new PkiError('ALGORITHM UNSUPPORTED', `cannot encrypt with ${cipherName}: use AES in CBC mode`);
  }
  const iv = secureRandomBytes(cipher.blockLength);
  return encodePemBody(encryptCbc(cipher, deriveKey(Buffer.from(password, 'utf8'), iv, cipher), data), [
    `Proc-Type: ${ENCRYPTED}`,
    `DEK-Info: ${cipherName},${iv.toString('hex').toUpperCase()}`,
  ]);
}

/** What the block may decrypt to, padding included. */
export function decryptPemContents({ headers, data }: PemContents, password: Password): Buffer[] {
  const [cipherName, ivHex = ''] = (headers.get('DEK-INFO') ?? '').split(',', 2).map((field) => field.trim());
  const cipher = CIPHERS.find(({ name }) => name === cipherName.toUpperCase());
  if (!cipher) {
    const known = CIPHERS.map(({ name }) => name).join(', ');
    throw new PkiError('ALGORITHM UNSUPPORTED', `the PEM cipher ${quoted(cipherName)} is not one of ${known}`);
  }
  const iv = Buffer.from(ivHex, 'hex');
  return password.asBytes.map((bytes) => decryptCbc(cipher, deriveKey(bytes, iv, cipher), data));
}

function quoted(text: string): string {
  return JSON.stringify(text.slice(0, 20));
}

/** The key that OpenSSL's EVP_BytesToKey makes with MD5 and one round, salted with the start of the IV. */
function deriveKey(password: Buffer, iv: Buffer, { keyLength }: Cipher): CipherKey {
  let key = Buffer.alloc(0);
  let digest = Buffer.alloc(0);
  while (key.length < keyLength) {
    digest = createHash('md5').update(digest).update(password).update(iv.subarray(0, SALT_LENGTH)).digest();
    key = Buffer.concat([key, digest]);
  }
  return { key: key.subarray(0, keyLength), iv };
}

/** PKCS#7 padding (RFC 5652 6.3), or tcllib's. */
export function endsInPadding(plaintext: Buffer): boolean {
  const last = plaintext.at(-1) ?? 0;
  return last === TCLLIB_PADDING || (last > 0 && plaintext.subarray(-last).every((byte) => byte === last));
}
