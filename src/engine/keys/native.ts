/** Keys as `node:crypto` wants them. Each is imported once, and lives as long as its source. */

import {
  constants,
  createPrivateKey,
  createPublicKey,
  type JsonWebKey,
  type KeyObject,
  privateEncrypt,
  publicDecrypt,
} from 'node:crypto';
import { PkiError } from '../errors';
import { unsignedToBytes } from '../integers';
import { type CrtParameters, crtParameters } from '../rsa/crt';
import { checkRsaNumbers } from '../rsa/limits';
import { modulusLength, type PrivateKey, type PublicKey, type RsaPublicKey } from './key';
import { encodePublicKeyInfo } from './public-key';

const publicKeys = new WeakMap<PublicKey, KeyObject>();
const privateKeys = new WeakMap<PrivateKey, KeyObject>();

/**
 * Node imports no private key without primes. OpenSSL checks every result that it gets from them,
 * and uses d alone when the check fails, so these stand-ins give right answers, more slowly.
 */
const STAND_IN_PRIMES: CrtParameters = { p: 3n, q: 3n, dp: 1n, dq: 1n, qi: 1n };

export function nativePublicKey(key: PublicKey): KeyObject {
  let native = publicKeys.get(key);
  if (!native) {
    native = key.type === 'rsa' ? createPublicKey({ format: 'jwk', key: rsaJwk(key, {}) }) : importKeyInfo(key);
    publicKeys.set(key, native);
  }
  return native;
}

export function nativePrivateKey(key: PrivateKey): KeyObject {
  let native = privateKeys.get(key);
  if (!native) {
    const crt = crtParameters(key);
    native = createPrivateKey({ format: 'jwk', key: rsaJwk(key, { d: key.d, ...(crt ?? STAND_IN_PRIMES) }) });
    if (!crt && !undoesItsPublicKey(native, modulusLength(key))) {
      throw new PkiError(
        'KEY MISMATCH',
        'the private key does not match the public key or certificate it is joined to',
      );
    }
    privateKeys.set(key, native);
  }
  return native;
}

function importKeyInfo(key: PublicKey): KeyObject {
  try {
    return createPublicKey({ key: encodePublicKeyInfo(key), format: 'der', type: 'spki' });
  } catch {
    throw new PkiError('KEY INVALID', `the ${key.type} public key is damaged, or has unsupported parameters`);
  }
}

/** JWK (RFC 7518 6.3) is the form that Node imports fastest. */
function rsaJwk(key: RsaPublicKey, privateNumbers: Record<string, bigint>): JsonWebKey {
  checkRsaNumbers(key);
  const jwk: JsonWebKey = { kty: 'RSA' };
  for (const [name, value] of Object.entries({ n: key.n, e: key.e, ...privateNumbers })) {
    jwk[name] = unsignedToBytes(value, 1).toString('base64url');
  }
  return jwk;
}

function undoesItsPublicKey(key: KeyObject, length: number): boolean {
  const probe = unsignedToBytes(2n, length);
  const options = { key, padding: constants.RSA_NO_PADDING };
  try {
    return publicDecrypt(options, privateEncrypt(options, probe)).equals(probe);
  } catch {
    return false;
  }
}
