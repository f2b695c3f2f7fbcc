import type { AlgorithmIdentifier } from '../der/algorithm-identifier';
import type { Oid } from '../der/oid';
import { bitLength } from '../integers';

export const KEY_ALGORITHMS: Readonly<Record<Exclude<KeyType, 'unknown'>, Oid>> = {
  rsa: '1.2.840.113549.1.1.1', // RFC 3279 2.3.1
  dsa: '1.2.840.10040.4.1', // RFC 3279 2.3.2
  ec: '1.2.840.10045.2.1', // RFC 5480 2.1.1
  ed25519: '1.3.101.112', // RFC 8410 3
};

/** Names both a kind of signature and an RSA key that may make no other (RFC 4055 3.1). */
export const RSASSA_PSS: Oid = '1.2.840.113549.1.1.10';

export interface RsaPublicKey {
  readonly type: 'rsa';
  readonly n: bigint;
  readonly e: bigint;
  /** The algorithm of a key that makes only PSS signatures. Its parameters, if any, bind the key to them. */
  readonly pssOnly?: AlgorithmIdentifier;
  /** Stands in for the size of `n`, which a kept key need not tell. */
  readonly blockLength?: number;
}

export interface RsaPrivateKey extends RsaPublicKey {
  readonly d: bigint;
  /** The primes make private operations faster, and are needed to write the key out. */
  readonly p?: bigint;
  readonly q?: bigint;
}

/** A key that is used only through its SubjectPublicKeyInfo, so its parts stay encoded. */
export interface EncodedPublicKey<Type extends string> {
  readonly type: Type;
  /** For EC the parameters name the curve; for DSA they hold p, q and g, unless these are inherited. */
  readonly algorithm: AlgorithmIdentifier;
  readonly keyBytes: Buffer;
}

export type PublicKey =
  | RsaPublicKey
  | EncodedPublicKey<'ec'>
  | EncodedPublicKey<'ed25519'>
  | EncodedPublicKey<'dsa'>
  | EncodedPublicKey<'unknown'>;

export interface EncodedPrivateKey<Type extends string> extends EncodedPublicKey<Type> {
  /** EC's scalar, big-endian and of the curve's length, or Ed25519's seed. */
  readonly secret: Buffer;
}

/** A private key is also its own public key. */
export type PrivateKey = RsaPrivateKey | EncodedPrivateKey<'ec'> | EncodedPrivateKey<'ed25519'>;

export type KeyType = PublicKey['type'];

export function isPrivateKey<Key extends PublicKey>(key: Key): key is Key & PrivateKey {
  return 'd' in key || 'secret' in key;
}

const modulusLengths = new WeakMap<RsaPublicKey, number>();

/** The length of the modulus in bytes, which is that of every signature and ciphertext. */
export function modulusLength(key: RsaPublicKey): number {
  let length = modulusLengths.get(key);
  if (length === undefined) {
    length = key.blockLength ?? Math.ceil(bitLength(key.n) / 8);
    modulusLengths.set(key, length);
  }
  return length;
}
