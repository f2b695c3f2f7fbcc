/** The algorithms that sign certificates and requests. */

import type { AlgorithmIdentifier } from '../der/algorithm-identifier';
import type { Oid } from '../der/oid';
import * as der from '../der/writer';
import type { DigestName } from '../digests';
import { attempt } from '../errors';
import { type KeyType, type PublicKey, RSASSA_PSS } from '../keys/key';
import { nativePublicKey, verifyNatively } from '../keys/native';
import { cannotSign, type Signer } from '../keys/signing';
import { decodePssParameters, pssIdentifier, pssParametersFor, verifyPss } from '../rsa/pss';

interface SignatureAlgorithm {
  readonly oid: Oid;
  readonly keyType: KeyType;
  /** Absent where the algorithm does its own hashing. */
  readonly digest?: DigestName;
}

const SIGNATURE_ALGORITHMS: readonly SignatureAlgorithm[] = [
  // RFC 8017 A.2.4
  { oid: '1.2.840.113549.1.1.4', keyType: 'rsa', digest: 'md5' },
  { oid: '1.2.840.113549.1.1.5', keyType: 'rsa', digest: 'sha1' },
  { oid: '1.2.840.113549.1.1.14', keyType: 'rsa', digest: 'sha224' },
  { oid: '1.2.840.113549.1.1.11', keyType: 'rsa', digest: 'sha256' },
  { oid: '1.2.840.113549.1.1.12', keyType: 'rsa', digest: 'sha384' },
  { oid: '1.2.840.113549.1.1.13', keyType: 'rsa', digest: 'sha512' },
  // OIW's older number for the same, which Microsoft's makecert writes
  { oid: '1.3.14.3.2.29', keyType: 'rsa', digest: 'sha1' },
  // RFC 3279 2.2.3, RFC 5758 3.2
  { oid: '1.2.840.10045.4.1', keyType: 'ec', digest: 'sha1' },
  { oid: '1.2.840.10045.4.3.1', keyType: 'ec', digest: 'sha224' },
  { oid: '1.2.840.10045.4.3.2', keyType: 'ec', digest: 'sha256' },
  { oid: '1.2.840.10045.4.3.3', keyType: 'ec', digest: 'sha384' },
  { oid: '1.2.840.10045.4.3.4', keyType: 'ec', digest: 'sha512' },
  // RFC 3279 2.2.2, RFC 5758 3.1
  { oid: '1.2.840.10040.4.3', keyType: 'dsa', digest: 'sha1' },
  { oid: '2.16.840.1.101.3.4.3.1', keyType: 'dsa', digest: 'sha224' },
  { oid: '2.16.840.1.101.3.4.3.2', keyType: 'dsa', digest: 'sha256' },
  // RFC 8410 3
  { oid: '1.3.101.112', keyType: 'ed25519' },
];

export function findSignatureAlgorithm(identifier: AlgorithmIdentifier): SignatureAlgorithm | undefined {
  const { oid } = identifier;
  if (oid === RSASSA_PSS)
    return attempt(() => ({ oid, keyType: 'rsa', digest: decodePssParameters(identifier).digest }));
  return SIGNATURE_ALGORITHMS.find((algorithm) => algorithm.oid === oid);
}

/** How this signer's signatures are announced. */
export function signatureIdentifier({ key, digest, pss }: Signer): AlgorithmIdentifier {
  if (key.type === 'rsa' && (pss || key.pssOnly)) return pssIdentifier(pssParametersFor(key, digest));
  const algorithm = SIGNATURE_ALGORITHMS.find((row) => row.keyType === key.type && (row.digest ?? digest) === digest);
  if (!algorithm) throw cannotSign(key, digest);
  return { oid: algorithm.oid, parameters: key.type === 'rsa' ? der.NULL : undefined };
}

/** False also for an unknown algorithm, and for a key that is unusable or of another type. */
export function verifySignature(
  identifier: AlgorithmIdentifier,
  signature: Buffer,
  message: Buffer,
  key: PublicKey,
): boolean {
  const algorithm = findSignatureAlgorithm(identifier);
  if (algorithm?.keyType !== key.type) return false;
  const verdict = attempt(() => {
    if (key.type === 'rsa') {
      if (identifier.oid === RSASSA_PSS) return verifyPss(signature, message, key, decodePssParameters(identifier));
      if (key.pssOnly) return false;
    }
    return verifyNatively(algorithm.digest, message, { key: nativePublicKey(key) }, signature);
  });
  return verdict === true;
}
