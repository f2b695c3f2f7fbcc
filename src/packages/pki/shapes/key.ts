/** Keys as dicts. For RSA, fields are in the order in which tcllib's `array get` gives them. */

import { curveOf } from '#engine/keys/curves';
import {
  modulusLength,
  type PrivateKey,
  type PublicKey,
  type RsaPrivateKey,
  type RsaPublicKey,
} from '#engine/keys/key';
import { algorithmOf, keyBits, unsupportedKey } from '#engine/keys/public-key';
import type { Vocabulary } from '#engine/x509/name-text';
import { dict, type TclDict } from '#tcl/values/dict';
import { fromBigInt } from '#tcl/values/numbers';
import type { Value } from '#tcl/values/value';

type Fields = Record<string, Value | undefined>;

/** The fields that every dict with an RSA key has. */
export function rsaFields(key: RsaPublicKey): Record<'type' | 'n' | 'e' | 'l', Value> {
  return {
    type: key.pssOnly ? 'rsa-pss' : 'rsa',
    n: fromBigInt(key.n),
    e: fromBigInt(key.e),
    l: modulusLength(key) * 8,
  };
}

export function publicFields(key: PublicKey): Fields {
  if (key.type === 'rsa') return { ...rsaFields(key), parameters: key.pssOnly?.parameters?.toString('hex') };
  if (key.type === 'dsa' || key.type === 'unknown') throw unsupportedKey(key.algorithm);
  const curve = key.type === 'ec' ? curveOf(key.algorithm).name : undefined;
  return { type: key.type, curve, l: keyBits(key), pubkey: key.keyBytes.toString('hex') };
}

/** Every private key has an integer `d`, so one test tells a private key of any type from a public one. */
function privateFields(key: PrivateKey): Fields {
  if (key.type !== 'rsa') return { d: `0x${key.secret.toString('hex')}` };
  return { d: fromBigInt(key.d), p: key.p && fromBigInt(key.p), q: key.q && fromBigInt(key.q) };
}

export function privateKeyToDict(key: PrivateKey): TclDict {
  const fields = { ...publicFields(key), ...privateFields(key) };
  const { l, p, d, q, e, type, n, parameters } = fields;
  return dict(key.type === 'rsa' ? { l, p, d, q, e, type, n, parameters } : fields);
}

/** The length and exponent stay as the script wrote them. */
export function generatedKeyToDict(key: RsaPrivateKey, l: Value, e: Value): TclDict {
  const { p, d, q, type, n } = { ...publicFields(key), ...privateFields(key) };
  return dict({ p, l, d, q, e, type, n });
}

export function publicKeyToDict(key: PublicKey, vocabulary: Vocabulary): TclDict {
  const fields = publicFields(key);
  const { l, e, type, n, parameters } = fields;
  return dict({
    ...(key.type === 'rsa' ? { l, e, type, n, parameters } : fields),
    pubkey_algo: vocabulary.nameOf(algorithmOf(key).oid),
  });
}
