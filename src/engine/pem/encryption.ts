/** OpenSSL's traditional encryption of PEM blocks, announced by `Proc-Type` and `DEK-Info` headers. */

import { createCipheriv, createDecipheriv, createHash } from 'node:crypto';
import { PkiError } from '../errors';
import { secureRandomBytes } from '../random';
import { encodePemBody, type PemContents } from './blocks';

interface PemCipher {
  readonly keyLength: number;
  readonly blockLength: number;
}

const CIPHERS = new Map<string, PemCipher>([
  ['DES-CBC', { keyLength: 8, blockLength: 8 }],
  ['DES-EDE-CBC', { keyLength: 16, blockLength: 8 }],
  ['DES-EDE3-CBC', { keyLength: 24, blockLength: 8 }],
  ['AES-128-CBC', { keyLength: 16, blockLength: 16 }],
  ['AES-192-CBC', { keyLength: 24, blockLength: 16 }],
  ['AES-256-CBC', { keyLength: 32, blockLength: 16 }],
]);

const ENCRYPTED = '4,ENCRYPTED';
const SALT_LENGTH = 8;
/** tcllib pads with this byte, however many it needs. */
const TCLLIB_PADDING = 0x09;

export function isEncrypted({ headers }: PemContents): boolean {
  return headers.get('PROC-TYPE') === ENCRYPTED;
}

/** The body of a PEM block that holds `data` under a password. Only AES is written. */
export function encryptPemBody(data: Buffer, password: string, cipherName = 'AES-256-CBC'): string {
  const cipher = cipherName.startsWith('AES-') ? CIPHERS.get(cipherName) : undefined;
  if (!cipher) {
    throw new PkiError('ALGORITHM UNSUPPORTED', `cannot encrypt with ${cipherName}: use AES in CBC mode`);
  }
  const iv = secureRandomBytes(cipher.blockLength);
  const encryptor = createCipheriv(cipherName, deriveKey(Buffer.from(password, 'utf8'), iv, cipher), iv);
  return encodePemBody(Buffer.concat([encryptor.update(data), encryptor.final()]), [
    `Proc-Type: ${ENCRYPTED}`,
    `DEK-Info: ${cipherName},${iv.toString('hex').toUpperCase()}`,
  ]);
}

/**
 * What the block may decrypt to, padding included. The format has no check value, so only the
 * caller, by parsing a candidate, can be sure that the password was right.
 */
export function decryptPemContents({ headers, data }: PemContents, password: string): Buffer[] {
  const [cipherName, ivHex = ''] = (headers.get('DEK-INFO') ?? '').toUpperCase().split(/\s*,\s*/);
  const cipher = CIPHERS.get(cipherName);
  if (!cipher) {
    const known = [...CIPHERS.keys()].join(', ');
    throw new PkiError('ALGORITHM UNSUPPORTED', `the PEM cipher "${cipherName}" is not one of ${known}`);
  }
  const iv = Buffer.from(ivHex, 'hex');
  if (iv.length !== cipher.blockLength || data.length % cipher.blockLength !== 0) {
    throw new PkiError('PEM MALFORMED', 'the encrypted PEM text is damaged: its IV or its data has the wrong length');
  }
  return passwordEncodings(password)
    .map((passwordBytes) => decrypt(cipherName, deriveKey(passwordBytes, iv, cipher), iv, data))
    .filter(endsInPadding);
}

/** OpenSSL takes a password as UTF-8; tcllib takes the low byte of each character. */
export function passwordEncodings(password: string): Buffer[] {
  const utf8 = Buffer.from(password, 'utf8');
  return utf8.length === password.length ? [utf8] : [utf8, Buffer.from(password, 'latin1')];
}

export function wrongPassword(): PkiError {
  return new PkiError('KEY BAD_PASSWORD', 'wrong password for the encrypted key');
}

/** The key that OpenSSL's EVP_BytesToKey makes with MD5 and one round, salted with the start of the IV. */
function deriveKey(password: Buffer, iv: Buffer, { keyLength }: PemCipher): Buffer {
  let key = Buffer.alloc(0);
  let digest = Buffer.alloc(0);
  while (key.length < keyLength) {
    digest = createHash('md5').update(digest).update(password).update(iv.subarray(0, SALT_LENGTH)).digest();
    key = Buffer.concat([key, digest]);
  }
  return key.subarray(0, keyLength);
}

function decrypt(cipherName: string, key: Buffer, iv: Buffer, data: Buffer): Buffer {
  // OpenSSL 3 withholds single DES, but triple DES with one key three times is the same cipher.
  if (cipherName === 'DES-CBC') return decrypt('DES-EDE3-CBC', Buffer.concat([key, key, key]), iv, data);
  const decryptor = createDecipheriv(cipherName, key, iv).setAutoPadding(false);
  return Buffer.concat([decryptor.update(data), decryptor.final()]);
}

/** PKCS#7 padding (RFC 5652 6.3), or tcllib's. */
function endsInPadding(plaintext: Buffer): boolean {
  const last = plaintext.at(-1) ?? 0;
  return last === TCLLIB_PADDING || (last > 0 && plaintext.subarray(-last).every((byte) => byte === last));
}
