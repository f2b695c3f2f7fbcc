/** SubjectPublicKeyInfo (RFC 5280 4.1.2.7). */

import {
  type AlgorithmIdentifier,
  decodeAlgorithmIdentifier,
  encodeAlgorithmIdentifier,
} from '../der/algorithm-identifier';
import type { Oid } from '../der/oid';
import { DerReader } from '../der/reader';
import * as der from '../der/writer';
import { readObject } from '../pem/input';
import type { KeyType, PublicKey, RsaPublicKey } from './key';

export interface PublicKeyInfo {
  readonly algorithm: AlgorithmIdentifier;
  /** The subjectPublicKey field, as it was read. */
  readonly keyBytes: Buffer;
  readonly key: PublicKey;
}

const RSA_ENCRYPTION: Oid = '1.2.840.113549.1.1.1';

const KEY_TYPES = new Map<Oid, KeyType>([
  [RSA_ENCRYPTION, 'rsa'], // RFC 3279 2.3.1
  ['1.2.840.10040.4.1', 'dsa'], // RFC 3279 2.3.2
  ['1.2.840.10045.2.1', 'ec'], // RFC 5480 2.1.1
  ['1.3.101.112', 'ed25519'], // RFC 8410 3
]);

export function keyTypeOf(algorithm: AlgorithmIdentifier): KeyType {
  return KEY_TYPES.get(algorithm.oid) ?? 'unknown';
}

export function readPublicKey(input: string, password = ''): PublicKeyInfo {
  return readObject('public key', input, (bytes) => decodePublicKeyInfo(new DerReader(bytes)), password);
}

export function decodePublicKeyInfo(reader: DerReader): PublicKeyInfo {
  return reader.sequence((fields) => {
    const algorithm = decodeAlgorithmIdentifier(fields);
    const keyBytes = fields.bitString().bytes;
    const type = keyTypeOf(algorithm);
    return { algorithm, keyBytes, key: type === 'rsa' ? decodeRsaPublicKey(keyBytes) : { type, algorithm, keyBytes } };
  });
}

/** RFC 8017 A.1.1 */
function decodeRsaPublicKey(bytes: Buffer): RsaPublicKey {
  return new DerReader(bytes).sequence((fields) => ({ type: 'rsa', n: fields.unsigned(), e: fields.unsigned() }));
}

export function encodePublicKeyInfo(key: PublicKey): Buffer {
  const { algorithm, keyBytes } = key.type === 'rsa' ? encodeRsaParts(key) : key;
  return der.sequence(encodeAlgorithmIdentifier(algorithm), der.bitString(keyBytes));
}

function encodeRsaParts({ n, e }: RsaPublicKey): Omit<PublicKeyInfo, 'key'> {
  return {
    algorithm: { oid: RSA_ENCRYPTION, parameters: der.NULL },
    keyBytes: der.sequence(der.integer(n), der.integer(e)),
  };
}

export function isSamePublicKey(a: PublicKey, b: PublicKey): boolean {
  if (a.type === 'rsa' && b.type === 'rsa') return a.n === b.n && a.e === b.e;
  return encodePublicKeyInfo(a).equals(encodePublicKeyInfo(b));
}
