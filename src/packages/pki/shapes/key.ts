/** Keys as dicts. Fields are in the order in which tcllib's `array get` gives them. */

import { PkiError } from '../../../engine/errors';
import { modulusLength, type PublicKey, type RsaPrivateKey, type RsaPublicKey } from '../../../engine/keys/key';
import type { PublicKeyInfo } from '../../../engine/keys/public-key';
import type { Vocabulary } from '../../../engine/x509/name-text';
import { dict, type TclDict } from '../../../tcl/values/dict';
import { fromBigInt } from '../../../tcl/values/numbers';
import type { Value } from '../../../tcl/values/value';

/** The fields that every dict with an RSA key has. */
export function rsaFields(key: RsaPublicKey): Record<'type' | 'n' | 'e' | 'l', Value> {
  return { type: key.type, n: fromBigInt(key.n), e: fromBigInt(key.e), l: modulusLength(key) * 8 };
}

function privateFields({ d, p, q }: RsaPrivateKey): Record<'d' | 'p' | 'q', Value | undefined> {
  return { d: fromBigInt(d), p: p && fromBigInt(p), q: q && fromBigInt(q) };
}

export function parsedKeyToDict(key: RsaPrivateKey): TclDict {
  const { l, p, d, q, e, type, n } = { ...rsaFields(key), ...privateFields(key) };
  return dict({ l, p, d, q, e, type, n });
}

/** The length and exponent stay as the script wrote them. */
export function generatedKeyToDict(key: RsaPrivateKey, l: Value, e: Value): TclDict {
  const { p, d, q, type, n } = { ...rsaFields(key), ...privateFields(key) };
  return dict({ p, l, d, q, e, type, n });
}

export function publicKeyToDict({ key, algorithm }: PublicKeyInfo, vocabulary: Vocabulary): TclDict {
  const { l, e, type, n } = rsaFields(requireRsa(key));
  return dict({ l, e, type, n, pubkey_algo: vocabulary.nameOf(algorithm.oid) });
}

export function requireRsa(key: PublicKey): RsaPublicKey {
  if (key.type === 'rsa') return key;
  throw unsupportedType(key.type === 'unknown' ? key.algorithm.oid : key.type);
}

export function unsupportedType(type: string): PkiError {
  return new PkiError('KEY UNSUPPORTED', `Unsupported key type: ${type}`);
}
