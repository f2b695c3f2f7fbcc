/** Private keys in PKCS#1 (RFC 8017), SEC 1 (RFC 5915) and PKCS#8 (RFC 5958). */

import {
  type AlgorithmIdentifier,
  decodeAlgorithmIdentifier,
  encodeAlgorithmIdentifier,
} from '../der/algorithm-identifier';
import { DerReader } from '../der/reader';
import { constructed, Tag } from '../der/tags';
import * as der from '../der/writer';
import { PkiError } from '../errors';
import { type CrtParameters, primesAgree, requireCrtParameters } from '../rsa/crt';
import { checkRsaSize } from '../rsa/limits';
import { curveOf } from './curves';
import { ecPrivateKey, ed25519PrivateKey } from './elliptic';
import { type EncodedPrivateKey, KEY_ALGORITHMS, type PrivateKey, type RsaPrivateKey } from './key';
import { algorithmOf, isSamePublicKey, keyTypeOf, pssRestriction, unsupportedKey } from './public-key';

/** The formats differ in the field after the version, so no PEM label is needed to tell them apart. */
export function decodePrivateKey(bytes: Buffer): PrivateKey {
  return new DerReader(bytes).sequence((fields) => {
    const version = fields.count();
    if (fields.has(Tag.SEQUENCE)) return decodePkcs8Fields(fields);
    return fields.has(Tag.OCTET_STRING) ? decodeSec1Fields(fields) : decodePkcs1Fields(fields, version);
  });
}

export function decodeRsaPrivateKey(bytes: Buffer): RsaPrivateKey {
  return new DerReader(bytes).sequence((fields) => decodePkcs1Fields(fields, fields.count()));
}

/** RFC 8017 A.1.2. Version 1 has more than two primes, and a key that keeps none of them has zeros. */
function decodePkcs1Fields(fields: DerReader, version: number): RsaPrivateKey {
  const [n, e, d, p, q] = Array.from({ length: 5 }, () => fields.unsigned());
  // OpenSSL's format for DSA is also a row of integers, but ends here.
  if (fields.done) throw unsupportedKey({ oid: KEY_ALGORITHMS.dsa });
  fields.rest(); // follows from the fields above
  const key: RsaPrivateKey = { type: 'rsa', n, e, d, p, q };
  checkRsaSize(key);
  if (version === 0 && p > 1n && q > 1n && !primesAgree(key, p, q)) throw damaged();
  return key;
}

/** RFC 5915 3. Within PKCS#8, the curve is named outside. */
function decodeSec1Fields(fields: DerReader, outer?: AlgorithmIdentifier): PrivateKey {
  const secret = fields.octets();
  const parameters = fields.optional(constructed(0), (field) => field.element());
  const point = fields.optional(constructed(1), (field) => field.bitString().bytes);
  const key = ecPrivateKey(curveOf(outer ?? { oid: KEY_ALGORITHMS.ec, parameters }), secret);
  if (point && !isSamePublicKey(key, { ...key, keyBytes: point })) throw damaged();
  return key;
}

/** RFC 5958 2 */
function decodePkcs8Fields(fields: DerReader): PrivateKey {
  const algorithm = decodeAlgorithmIdentifier(fields);
  const keyBytes = fields.octets();
  fields.rest(); // attributes and public key
  switch (keyTypeOf(algorithm)) {
    case 'rsa':
      return { ...decodeRsaPrivateKey(keyBytes), ...pssRestriction(algorithm) };
    case 'ec':
      return new DerReader(keyBytes).sequence((sec1) => {
        sec1.count(); // version
        return decodeSec1Fields(sec1, algorithm);
      });
    case 'ed25519':
      return ed25519PrivateKey(new DerReader(keyBytes).octets());
    default:
      throw unsupportedKey(algorithm);
  }
}

function damaged(): PkiError {
  return new PkiError('KEY INVALID', 'it is damaged: its numbers do not belong together');
}

/** The format that is particular to the key's type, with its PEM label; PKCS#8 for the types that have none. */
export function encodeTraditionalKey(key: PrivateKey): { readonly label: string; readonly der: Buffer } {
  if (key.type === 'rsa' && !key.pssOnly) return { label: 'RSA PRIVATE KEY', der: encodePkcs1PrivateKey(key) };
  if (key.type === 'ec') return { label: 'EC PRIVATE KEY', der: encodeSec1(key, key.algorithm.parameters) };
  return { label: 'PRIVATE KEY', der: encodePkcs8(key) };
}

export function encodePkcs1PrivateKey(key: RsaPrivateKey, crt: CrtParameters = requireCrtParameters(key)): Buffer {
  return der.sequenceOf([0n, key.n, key.e, key.d, crt.p, crt.q, crt.dp, crt.dq, crt.qi].map(der.integer));
}

function encodeSec1({ secret, keyBytes }: EncodedPrivateKey<'ec'>, curve?: Buffer): Buffer {
  return der.sequence(
    der.integer(1),
    der.octets(secret),
    curve && der.element(constructed(0), [curve]),
    der.element(constructed(1), [der.bitString(keyBytes)]),
  );
}

export function encodePkcs8(key: PrivateKey): Buffer {
  return der.sequence(der.integer(0), encodeAlgorithmIdentifier(algorithmOf(key)), der.octets(encodeSecret(key)));
}

function encodeSecret(key: PrivateKey): Buffer {
  if (key.type === 'rsa') return encodePkcs1PrivateKey(key);
  return key.type === 'ec' ? encodeSec1(key) : der.octets(key.secret);
}
