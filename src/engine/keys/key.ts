import type { AlgorithmIdentifier } from '../der/algorithm-identifier';
import { bitLength } from '../integers';

export interface RsaPublicKey {
  readonly type: 'rsa';
  readonly n: bigint;
  readonly e: bigint;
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

/** A private key is also its own public key. */
export type PrivateKey = RsaPrivateKey;

export type KeyType = PublicKey['type'];

const modulusLengths = new WeakMap<RsaPublicKey, number>();

/** The length of the modulus in bytes, which is that of every signature and ciphertext. */
export function modulusLength(key: RsaPublicKey): number {
  let length = modulusLengths.get(key);
  if (length === undefined) {
    length = Math.ceil(bitLength(key.n) / 8);
    modulusLengths.set(key, length);
  }
  return length;
}
