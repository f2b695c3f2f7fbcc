/** Signatures of messages, with a key of any type. */

import type { DigestName } from '../digests';
import { PkiError } from '../errors';
import { pssParametersFor, signPss, verifyPss } from '../rsa/pss';
import { signRsa, verifyRsa } from '../rsa/signature';
import type { SigningKey } from './keeper';
import { isKept } from './keeper';
import type { PublicKey } from './key';
import type { Signable } from './message';
import { nativePrivateKey, nativePublicKey, signNatively, verifyNatively } from './native';
import { unsupportedKey } from './public-key';

export interface Scheme {
  /** Ed25519 does its own hashing, and ignores this. */
  readonly digest: DigestName;
  /** RSASSA-PSS in place of PKCS#1 v1.5. */
  readonly pss?: boolean;
}

export interface Signer extends Scheme {
  readonly key: SigningKey;
}

/** An ECDSA or PSS signature does not name its digest, so these are tried, the likeliest first. */
const LIKELY_DIGESTS: readonly DigestName[] = ['sha256', 'sha384', 'sha512', 'sha224', 'sha1'];

/** ECDSA signatures are DER, as OpenSSL's are (RFC 3279 2.2.3). */
export function signMessage(message: Signable, { key, digest, pss }: Signer): Buffer {
  if (key.type === 'rsa') {
    return pss || key.pssOnly ? signPss(message, key, pssParametersFor(key, digest)) : signRsa(message, key, digest);
  }
  if (pss) throw new PkiError('ALGORITHM UNSUPPORTED', `PSS is for RSA keys, and this key is ${key.type}`);
  if (key.type === 'ec' && !LIKELY_DIGESTS.includes(digest)) throw cannotSign(key, digest);
  if (isKept(key)) return key.keeper.sign(message, digest);
  const signature = signNatively(key.type === 'ec' ? digest : undefined, message, { key: nativePrivateKey(key) });
  if (signature) return signature;
  throw cannotSign(key, digest);
}

export function cannotSign({ type }: PublicKey, digest: string): PkiError {
  return new PkiError('ALGORITHM UNSUPPORTED', `${type} keys cannot sign with ${digest}: use sha256`);
}

/** Without a scheme, any digest will do. A key that cannot be used is an error; a bad signature is not. */
export function verifyMessage(signature: Buffer, message: Signable, key: PublicKey, scheme?: Scheme): boolean {
  if (key.type === 'unknown') throw unsupportedKey(key.algorithm);
  const digests = scheme ? [scheme.digest] : LIKELY_DIGESTS;
  if (key.type === 'rsa') {
    if (!scheme?.pss && !key.pssOnly) return verifyRsa(signature, message, key, scheme?.digest);
    return digests.some((digest) => {
      const parameters = pssParametersFor(key, digest);
      return verifyPss(signature, message, key, key.pssOnly?.parameters ? parameters : { digest });
    });
  }
  if (scheme?.pss) return false;
  const options = { key: nativePublicKey(key) };
  if (key.type === 'ed25519') return verifyNatively(undefined, message, options, signature);
  return digests.some((digest) => verifyNatively(digest, message, options, signature));
}
