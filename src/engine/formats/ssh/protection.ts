/** How OpenSSH encrypts a private key with a password. */

import { createCipheriv, createDecipheriv } from 'node:crypto';
import { MAX_BCRYPT_ROUNDS, MAX_ITERATIONS, tooLarge } from '#engine/limits';
import type { CipherKey } from '#engine/passwords/ciphers';
import { unsupportedScheme } from '#engine/passwords/derivation';
import type { Password } from '#engine/passwords/password';
import { secureRandomBytes } from '#engine/random';
import { damagedSshKey, encodeWire, WireReader } from './wire';

export interface Protection {
  readonly cipher: string;
  readonly derivation: string;
  readonly parameters: Buffer;
}

interface SshCipher {
  /** As OpenSSL knows it. */
  readonly name: string;
  readonly keyLength: number;
  readonly ivLength: number;

  /** From what was derived to what OpenSSL takes, where they differ. */
  readonly adapt?: (derived: CipherKey) => CipherKey;
}

/**
 * The tags of GCM and Poly1305 are not read: a private key is checked against its public key anyway. That leaves
 * two stream ciphers, whose data starts at the counters 2 (NIST SP 800-38D 7.1) and 1 (PROTOCOL.chacha20poly1305).
 */
const afterGcmTag = ({ key, iv }: CipherKey): CipherKey => ({ key, iv: Buffer.concat([iv, encodeWire(2)]) });
const afterPolyKey = ({ key }: CipherKey): CipherKey => ({
  key: key.subarray(0, 32),
  iv: Buffer.alloc(16).fill(1, 0, 1),
});

const aes = (bits: number, mode: string): SshCipher => ({
  name: `aes-${bits}-${mode}`,
  keyLength: bits / 8,
  ivLength: 16,
});

const SSH_CIPHERS = new Map<string, SshCipher>([
  ...[128, 192, 256].flatMap((bits) => ['ctr', 'cbc'].map((mode) => [`aes${bits}-${mode}`, aes(bits, mode)] as const)),
  ['aes128-gcm@openssh.com', { ...aes(128, 'ctr'), ivLength: 12, adapt: afterGcmTag }],
  ['aes256-gcm@openssh.com', { ...aes(256, 'ctr'), ivLength: 12, adapt: afterGcmTag }],
  ['chacha20-poly1305@openssh.com', { name: 'chacha20', keyLength: 64, ivLength: 0, adapt: afterPolyKey }],
  ['3des-cbc', { name: 'des-ede3-cbc', keyLength: 24, ivLength: 8 }],
]);

/** What ssh-keygen writes by default. */
const WRITTEN = { name: 'aes256-ctr', cipher: aes(256, 'ctr'), saltLength: 16, rounds: 24 };

/** A round of bcrypt counts as this many iterations of PBKDF2 towards the limits of one input. */
const ITERATIONS_PER_ROUND = MAX_ITERATIONS / MAX_BCRYPT_ROUNDS;

function deriveKey(
  { keyLength, ivLength, adapt }: SshCipher,
  password: Buffer,
  salt: Buffer,
  rounds: number,
): CipherKey {
  const derived = Buffer.alloc(keyLength + ivLength);
  const { pbkdf } = require('bcrypt-pbkdf');
  if (pbkdf(password, password.length, salt, salt.length, derived, derived.length, rounds) !== 0) {
    throw damagedSshKey('its bcrypt parameters are impossible');
  }
  const key = { key: derived.subarray(0, keyLength), iv: derived.subarray(keyLength) };
  return adapt?.(key) ?? key;
}

/** What the secret part may be, by each form of the password in turn. */
export function* unprotect(protection: Protection, secret: Buffer, password: Password): Generator<Buffer> {
  if (protection.cipher === 'none') return yield secret;
  const cipher = SSH_CIPHERS.get(protection.cipher);
  if (!cipher) throw unsupportedScheme(JSON.stringify(protection.cipher.slice(0, 40)));
  if (protection.derivation !== 'bcrypt') throw unsupportedScheme(JSON.stringify(protection.derivation.slice(0, 40)));
  const parameters = new WireReader(protection.parameters);
  const [salt, rounds] = [parameters.bytes(), parameters.count()];
  if (rounds > MAX_BCRYPT_ROUNDS) {
    throw tooLarge(`its key derivation asks for ${rounds} rounds of bcrypt, over the limit of ${MAX_BCRYPT_ROUNDS}`);
  }
  // bcrypt takes no empty password.
  for (const bytes of password.asBytes.filter(({ length }) => length > 0)) {
    password.spend({ salt, iterations: rounds * ITERATIONS_PER_ROUND });
    const { key, iv } = deriveKey(cipher, bytes, salt, rounds);
    yield createDecipheriv(cipher.name, key, iv).setAutoPadding(false).update(secret);
  }
}

/** The padding counts up from 1, to the end of a block. */
function padded(plaintext: Buffer, blockLength: number): Buffer {
  const length = (blockLength - (plaintext.length % blockLength)) % blockLength;
  return Buffer.concat([plaintext, Buffer.from(Array.from({ length }, (_, index) => index + 1))]);
}

export function protect(plaintext: Buffer, password: string): [Protection, secret: Buffer] {
  if (password === '')
    return [{ cipher: 'none', derivation: 'none', parameters: Buffer.alloc(0) }, padded(plaintext, 8)];
  const { name, cipher, saltLength, rounds } = WRITTEN;
  const salt = secureRandomBytes(saltLength);
  const { key, iv } = deriveKey(cipher, Buffer.from(password), salt, rounds);
  const secret = createCipheriv(cipher.name, key, iv).update(padded(plaintext, cipher.ivLength));
  return [{ cipher: name, derivation: 'bcrypt', parameters: encodeWire(salt, rounds) }, secret];
}
