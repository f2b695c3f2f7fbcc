/** Keys as `node:crypto` wants them. Each is imported once, and lives as long as its source. */

import {
  constants,
  createPrivateKey,
  createPublicKey,
  createSign,
  createVerify,
  type JsonWebKey,
  type KeyObject,
  privateEncrypt,
  publicDecrypt,
  type SignKeyObjectInput,
  sign,
  type VerifyKeyObjectInput,
  verify,
} from 'node:crypto';
import type { DigestName } from '../digests';
import { PkiError } from '../errors';
import { unsignedToBytes } from '../integers';
import { type CrtParameters, crtParameters } from '../rsa/crt';
import { checkRsaNumbers } from '../rsa/limits';
import { modulusLength, type PrivateKey, type PublicKey, type RsaPrivateKey, type RsaPublicKey } from './key';
import { pourInto, type Signable, wholeOf } from './message';
import { encodePkcs1PrivateKey, encodePkcs8 } from './private-key';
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
    native = importPublicKey(key);
    publicKeys.set(key, native);
  }
  return native;
}

export function nativePrivateKey(key: PrivateKey): KeyObject {
  let native = privateKeys.get(key);
  if (!native) {
    native = key.type === 'rsa' ? importRsaPrivateKey(key) : importPkcs8(key);
    privateKeys.set(key, native);
  }
  return native;
}

/** Undefined if OpenSSL refuses the key for that digest. A stream that cannot be read throws its own error. */
export function signNatively(
  digest: DigestName | undefined,
  message: Signable,
  options: SignKeyObjectInput,
): Buffer | undefined {
  const source = digest && !Buffer.isBuffer(message) ? pourInto(createSign(digest), message) : wholeOf(message);
  try {
    return Buffer.isBuffer(source) ? sign(digest, source, options) : source.sign(options);
  } catch {
    return undefined;
  }
}

/** OpenSSL throws for some signatures that are not even of the right form. Those are false too. */
export function verifyNatively(
  digest: DigestName | undefined,
  message: Signable,
  options: VerifyKeyObjectInput,
  signature: Buffer,
): boolean {
  const source = digest && !Buffer.isBuffer(message) ? pourInto(createVerify(digest), message) : wholeOf(message);
  try {
    return Buffer.isBuffer(source) ? verify(digest, source, options, signature) : source.verify(options, signature);
  } catch {
    return false;
  }
}

export function joinedToAnotherKey(): PkiError {
  return new PkiError('KEY MISMATCH', 'the private key does not match the public key or certificate it is joined to');
}

function importPublicKey(key: PublicKey): KeyObject {
  if (key.type === 'rsa') {
    checkRsaNumbers(key);
    if (!key.pssOnly) return createPublicKey({ format: 'jwk', key: rsaJwk(key, {}) });
  }
  // OpenSSL would import EC's point at infinity, a single byte, for which anyone can sign.
  if (key.type === 'ec' && key.keyBytes.length <= 1) throw unusable(key);
  try {
    return importKeyInfo(encodePublicKeyInfo(key));
  } catch {
    throw unusable(key);
  }
}

/** To import such a key takes longer than to verify with it, and each of many chains brings a copy of one CA's. */
const latelyImported = new Map<string, KeyObject>();
const MAX_LATELY_IMPORTED = 64;

function importKeyInfo(bytes: Buffer): KeyObject {
  const identity = bytes.toString('latin1');
  const native = latelyImported.get(identity) ?? createPublicKey({ key: bytes, format: 'der', type: 'spki' });
  if (latelyImported.size >= MAX_LATELY_IMPORTED) latelyImported.clear();
  latelyImported.set(identity, native);
  return native;
}

function importPkcs8(key: PrivateKey): KeyObject {
  const pkcs8 = encodePkcs8(key);
  try {
    return createPrivateKey({ key: pkcs8, format: 'der', type: 'pkcs8' });
  } catch {
    throw unusable(key);
  }
}

function unusable({ type }: PublicKey): PkiError {
  return new PkiError('KEY INVALID', `the ${type} key is damaged, or has unsupported parameters`);
}

function importRsaPrivateKey(key: RsaPrivateKey): KeyObject {
  const crt = crtParameters(key);
  if (!crt) return key.pssOnly ? importPkcs8(key) : importWithoutPrimes(key);
  // Recent OpenSSL refuses a d that is longer than n. Its remainder gives the same results.
  const d = key.d % ((crt.p - 1n) * (crt.q - 1n));
  return key.pssOnly
    ? importPkcs8({ ...key, d })
    : createPrivateKey({ format: 'jwk', key: rsaJwk(key, { d, ...crt }) });
}

/** From release 26, Node checks the primes of a JWK. It takes those of DER as they are. */
function importWithoutPrimes(key: RsaPrivateKey): KeyObject {
  const pkcs1 = encodePkcs1PrivateKey(key, STAND_IN_PRIMES);
  const probe = unsignedToBytes(2n, modulusLength(key));
  try {
    const native = createPrivateKey({ key: pkcs1, format: 'der', type: 'pkcs1' });
    const options = { key: native, padding: constants.RSA_NO_PADDING };
    if (publicDecrypt(options, privateEncrypt(options, probe)).equals(probe)) return native;
  } catch {
    // OpenSSL refuses some numbers that do not belong together, and computes nonsense from the rest.
  }
  throw joinedToAnotherKey();
}

/** JWK (RFC 7518 6.3) is the form that Node imports fastest. */
export function rsaJwk(key: RsaPublicKey, privateNumbers: Record<string, bigint>): JsonWebKey {
  const jwk: JsonWebKey = { kty: 'RSA' };
  for (const [name, value] of Object.entries({ n: key.n, e: key.e, ...privateNumbers })) {
    jwk[name] = unsignedToBytes(value, 1).toString('base64url');
  }
  return jwk;
}
