/** EC and Ed25519 keys, from their raw parts or new. A private key's public half is always computed, never believed. */

import { createECDH, createPrivateKey, createPublicKey } from 'node:crypto';
import { type AlgorithmIdentifier, encodeAlgorithmIdentifier } from '../der/algorithm-identifier';
import * as der from '../der/writer';
import { PkiError } from '../errors';
import { unsignedFromBytes, unsignedToBytes } from '../integers';
import { secureRandomBytes } from '../random';
import { type Curve, scalarLength } from './curves';
import { type EncodedPrivateKey, type EncodedPublicKey, KEY_ALGORITHMS } from './key';

/** Of a public key and of a private one alike (RFC 8032 5.1.5). */
export const ED25519_KEY_LENGTH = 32;

const ED25519: AlgorithmIdentifier = { oid: KEY_ALGORITHMS.ed25519 };

export function ecPublicKey(curve: Curve, point: Buffer): EncodedPublicKey<'ec'> {
  return { type: 'ec', algorithm: { oid: KEY_ALGORITHMS.ec, parameters: der.oid(curve.oid) }, keyBytes: point };
}

export function ecPrivateKey(curve: Curve, scalar: Buffer): EncodedPrivateKey<'ec'> {
  // Some writers drop leading zeros, and others add one.
  const secret = unsignedToBytes(unsignedFromBytes(scalar), scalarLength(curve));
  const pair = createECDH(curve.openSslName);
  try {
    pair.setPrivateKey(secret);
  } catch {
    throw new PkiError('KEY INVALID', `the EC private key is damaged: it is out of range for ${curve.name}`);
  }
  return { ...ecPublicKey(curve, pair.getPublicKey()), secret };
}

export function generateEcKey(curve: Curve): EncodedPrivateKey<'ec'> {
  const pair = createECDH(curve.openSslName);
  pair.generateKeys();
  return ecPrivateKey(curve, pair.getPrivateKey());
}

export function ed25519PublicKey(keyBytes: Buffer): EncodedPublicKey<'ed25519'> {
  checkEd25519Length(keyBytes, 'public');
  return { type: 'ed25519', algorithm: ED25519, keyBytes };
}

export function ed25519PrivateKey(seed: Buffer): EncodedPrivateKey<'ed25519'> {
  checkEd25519Length(seed, 'private');
  const key = der.sequence(der.integer(0), encodeAlgorithmIdentifier(ED25519), der.octets(der.octets(seed)));
  const { x = '' } = createPublicKey(createPrivateKey({ key, format: 'der', type: 'pkcs8' })).export({ format: 'jwk' });
  return { ...ed25519PublicKey(Buffer.from(x, 'base64url')), secret: seed };
}

export function generateEd25519Key(): EncodedPrivateKey<'ed25519'> {
  return ed25519PrivateKey(secureRandomBytes(ED25519_KEY_LENGTH));
}

function checkEd25519Length({ length }: Buffer, half: 'public' | 'private'): void {
  if (length !== ED25519_KEY_LENGTH) {
    throw new PkiError('KEY INVALID', `an Ed25519 ${half} key has ${ED25519_KEY_LENGTH} bytes, not ${length}`);
  }
}
