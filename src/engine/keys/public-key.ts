/** SubjectPublicKeyInfo (RFC 5280 4.1.2.7). */

import { hash } from 'node:crypto';
import {
  type AlgorithmIdentifier,
  decodeAlgorithmIdentifier,
  encodeAlgorithmIdentifier,
} from '../der/algorithm-identifier';
import type { Oid } from '../der/oid';
import { DerReader } from '../der/reader';
import { Tag } from '../der/tags';
import * as der from '../der/writer';
import { attempt, PkiError } from '../errors';
import { bitLength } from '../integers';
import { checkRsaSize } from '../rsa/limits';
import { curveOf, findCurve, uncompressedPoint } from './curves';
import { ecPublicKey } from './elliptic';
import type { EncodedPublicKey } from './key';
import { KEY_ALGORITHMS, type KeyType, type PublicKey, RSASSA_PSS, type RsaPublicKey } from './key';

export interface PublicKeyInfo {
  readonly algorithm: AlgorithmIdentifier;
  /** The subjectPublicKey field, as it was read. */
  readonly keyBytes: Buffer;
  readonly key: PublicKey;
}

const KEY_TYPES = new Map(Object.entries(KEY_ALGORITHMS).map(([type, oid]) => [oid, type as KeyType]));

/** RFC 8410 3 */
const UNSUPPORTED_TYPES: Readonly<Record<Oid, string>> = {
  '1.3.101.110': 'x25519',
  '1.3.101.111': 'x448',
  '1.3.101.113': 'ed448',
};

export function keyTypeOf({ oid }: AlgorithmIdentifier): KeyType {
  return oid === RSASSA_PSS ? 'rsa' : (KEY_TYPES.get(oid) ?? 'unknown');
}

export function unsupportedKey({ oid }: AlgorithmIdentifier): PkiError {
  return unsupportedKeyType(KEY_TYPES.get(oid) ?? UNSUPPORTED_TYPES[oid] ?? oid);
}

export function unsupportedKeyType(type: string): PkiError {
  return new PkiError('KEY UNSUPPORTED', `Unsupported key type: ${type}`);
}

export function pssRestriction(algorithm: AlgorithmIdentifier): Pick<RsaPublicKey, 'pssOnly'> {
  return algorithm.oid === RSASSA_PSS ? { pssOnly: algorithm } : {};
}

/** A key that stands alone: SubjectPublicKeyInfo, or the two numbers of PKCS#1. */
export function decodePublicKey(bytes: Buffer): PublicKey {
  const isPkcs1 = new DerReader(new DerReader(bytes).contents(Tag.SEQUENCE)).has(Tag.INTEGER);
  const key = isPkcs1 ? decodeRsaPublicKey(bytes) : decodePublicKeyInfo(new DerReader(bytes)).key;
  if (key.type === 'rsa') checkRsaSize(key);
  if (key.type === 'ec') uncompressedPoint(key);
  return key;
}

export function decodePublicKeyInfo(reader: DerReader): PublicKeyInfo {
  return reader.sequence((fields) => {
    const algorithm = decodeAlgorithmIdentifier(fields);
    const keyBytes = fields.bitString().bytes;
    const type = keyTypeOf(algorithm);
    if (type !== 'rsa') return { algorithm, keyBytes, key: { type, algorithm, keyBytes } };
    return { algorithm, keyBytes, key: Object.assign(decodeRsaPublicKey(keyBytes), pssRestriction(algorithm)) };
  });
}

/** RFC 8017 A.1.1 */
function decodeRsaPublicKey(bytes: Buffer): RsaPublicKey {
  return new DerReader(bytes).sequence((fields) => ({ type: 'rsa', n: fields.unsigned(), e: fields.unsigned() }));
}

export function algorithmOf(key: PublicKey): AlgorithmIdentifier {
  return key.type === 'rsa' ? (key.pssOnly ?? { oid: KEY_ALGORITHMS.rsa, parameters: der.NULL }) : key.algorithm;
}

function keyBytesOf(key: PublicKey): Buffer {
  return key.type === 'rsa' ? der.sequence(der.integer(key.n), der.integer(key.e)) : key.keyBytes;
}

export function encodePublicKeyInfo(key: PublicKey): Buffer {
  return der.sequence(encodeAlgorithmIdentifier(algorithmOf(key)), der.bitString(keyBytesOf(key)));
}

/** RFC 5280 4.2.1.2, method 1, as OpenSSL makes it. */
export function keyIdentifier(key: PublicKey): Buffer {
  return hash('sha1', keyBytesOf(key), 'buffer');
}

/** The SHA-256 of the SubjectPublicKeyInfo, which is the same however an EC key spells its curve and its point. */
export function keyHash(key: PublicKey): string {
  const usual =
    key.type === 'ec' &&
    !isUsuallySpelled(key) &&
    attempt(() => ecPublicKey(curveOf(key.algorithm), uncompressedPoint(key)));
  return hash('sha256', encodePublicKeyInfo(usual || key), 'hex');
}

/** A curve by its name, with a length of one byte, and a point that is not compressed. */
function isUsuallySpelled({ algorithm: { parameters }, keyBytes }: EncodedPublicKey<'ec'>): boolean {
  return parameters?.[0] === Tag.OBJECT_IDENTIFIER && parameters[1] < 0x80 && keyBytes[0] === 4;
}

/** Equal for keys of which `isSamePublicKey` is true. */
export function pairIdentity(key: PublicKey): string {
  return keyHash(key.type === 'rsa' ? { type: 'rsa', n: key.n, e: key.e } : key);
}

export function isSamePublicKey(a: PublicKey, b: PublicKey): boolean {
  if (a.type === 'rsa' && b.type === 'rsa') return a.n === b.n && a.e === b.e;
  if (encodePublicKeyInfo(a).equals(encodePublicKeyInfo(b))) return true;
  if (a.type !== 'ec' || b.type !== 'ec') return false;
  // One of two EC keys may have its point compressed, or its curve spelled out. Its x is the same even so.
  const [shorter, longer] = [a.keyBytes, b.keyBytes].sort((one, other) => one.length - other.length);
  if (!shorter.subarray(1).equals(longer.subarray(1, shorter.length))) return false;
  const isSame = () =>
    curveOf(a.algorithm) === curveOf(b.algorithm) && uncompressedPoint(a).equals(uncompressedPoint(b));
  return attempt(isSame) === true;
}

/** The size that people quote: of the modulus, the curve, or DSA's prime. Undefined if the key does not tell. */
export function keyBits(key: PublicKey): number | undefined {
  switch (key.type) {
    case 'rsa':
      return bitLength(key.n);
    case 'ec':
      return findCurve(key.algorithm)?.bits ?? coordinateBits(key.keyBytes);
    case 'ed25519':
      return 256;
    case 'dsa':
      return attempt(() => {
        const parameters = new DerReader(key.algorithm.parameters ?? der.NULL).contents(Tag.SEQUENCE);
        return bitLength(new DerReader(parameters).unsigned());
      });
    case 'unknown':
      return undefined;
  }
}

/** A compressed point, which starts with 02 or 03, has one coordinate, and any other two (SEC 1 2.3.3). */
function coordinateBits(point: Buffer): number {
  return Math.max(0, point.length - 1) * (point[0] < 4 ? 8 : 4);
}
