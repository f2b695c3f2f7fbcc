/** Who signs, and how. */

import type { DigestName } from '#engine/digests';
import type { PrivateKey } from '#engine/keys/key';
import type { Scheme, Signer } from '#engine/keys/signing';
import { checkIssuerKey, type Issuer } from '#engine/x509/issue';
import type { Vocabulary } from '#engine/x509/name-text';
import { str, type Value } from '#tcl/values/value';
import { subjectOf } from '../objects/name';
import { asHolder, asPrivateKey } from '../reader/choose';
import { asDigest, findDigest } from './words';

/** Takes a digest, with `-pss` after it for RSA-PSS. */
export function findScheme(algorithm: Value): Scheme | undefined {
  const text = str(algorithm);
  const pss = text.endsWith('-pss');
  const digest = findDigest(pss ? text.slice(0, -'-pss'.length) : text);
  return digest && { digest, pss };
}

/** tcllib signs with SHA-1. Keys that it cannot use have no old scripts to keep to. */
function defaultDigest(key: PrivateKey): DigestName {
  return key.type === 'rsa' && !key.pssOnly ? 'sha1' : 'sha256';
}

/** `otherChoices` are the algorithms that the caller has already tested for. */
export function signerWith(
  key: PrivateKey,
  algorithm: Value | undefined,
  otherChoices: readonly string[] = [],
): Signer {
  if (algorithm === undefined) return { key, digest: defaultDigest(key) };
  return { key, ...(findScheme(algorithm) ?? { digest: asDigest(algorithm, otherChoices) }) };
}

/** A CA is a private key joined to its certificate, or to just a subject. */
export function asIssuer(
  value: Value,
  algorithm: Value | undefined,
  vocabulary: Vocabulary,
  takesFirst = true,
): Issuer {
  const { key, named } = asHolder(value, 'CA', takesFirst);
  const signer = signerWith(key?.privateKey ?? asPrivateKey(value), algorithm);
  const { certificate } = named;
  checkIssuerKey(signer.key, certificate);
  return { ...signer, name: subjectOf(named, 'CA', vocabulary), certificate };
}
