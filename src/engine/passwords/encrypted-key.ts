/** PKCS#8's EncryptedPrivateKeyInfo (RFC 5958 3). */

import { decodeAlgorithmIdentifier } from '../der/algorithm-identifier';
import { BerReader } from '../der/ber';
import { Tag } from '../der/tags';
import * as der from '../der/writer';
import type { Password } from './password';
import { decryptByScheme, encryptByPbes2 } from './schemes';

/** Every plain private key starts with a version instead. */
export function isEncryptedKey(bytes: Buffer): boolean {
  return new BerReader(new BerReader(bytes).contents(Tag.SEQUENCE)).has(Tag.SEQUENCE);
}

export function decryptKey<T>(bytes: Buffer, password: Password, decode: (pkcs8: Buffer) => T): T {
  const plaintexts = new BerReader(bytes).sequence((fields) =>
    decryptByScheme(decodeAlgorithmIdentifier(fields), fields.octets(), password),
  );
  return password.open('private key', plaintexts, decode);
}

export function encryptKey(pkcs8: Buffer, password: string, encrypt = encryptByPbes2): Buffer {
  const [algorithm, ciphertext] = encrypt(pkcs8, password);
  return der.sequence(algorithm, der.octets(ciphertext));
}
