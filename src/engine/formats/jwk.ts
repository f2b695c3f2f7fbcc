/** JSON Web Keys (RFC 7517, RFC 7518 6, RFC 8037 2). */

import { PkiError } from '../errors';
import { unsignedFromBytes } from '../integers';
import { curveNamed, curveOf, scalarLength, uncompressedPoint } from '../keys/curves';
import { ecPrivateKey, ecPublicKey, ed25519PrivateKey, ed25519PublicKey } from '../keys/elliptic';
import { isPrivateKey, type PrivateKey, type PublicKey, type RsaPrivateKey } from '../keys/key';
import { joinedToAnotherKey, rsaJwk } from '../keys/native';
import { isSamePublicKey, unsupportedKey, unsupportedKeyType } from '../keys/public-key';
import { spendParts } from '../limits';
import { requireCrtParameters } from '../rsa/crt';
import { checkRsaSize } from '../rsa/limits';

type Jwk = Readonly<Record<string, unknown>>;

/** Those that JOSE has names for. */
const JOSE_CURVES = ['P-256', 'P-384', 'P-521', 'secp256k1'];

/** One key as itself, and several as a set. Private keys keep their private members. */
export function formatJwk(keys: readonly PublicKey[]): string {
  return JSON.stringify(keys.length === 1 ? toJwk(keys[0]) : { keys: keys.map(toJwk) });
}

function toJwk(key: PublicKey | PrivateKey): Jwk {
  if (key.type === 'rsa') return rsaJwk(key, isPrivateKey(key) ? { d: key.d, ...requireCrtParameters(key) } : {});
  const d = 'secret' in key ? key.secret.toString('base64url') : undefined;
  if (key.type === 'ed25519') return { kty: 'OKP', crv: 'Ed25519', x: key.keyBytes.toString('base64url'), d };
  if (key.type !== 'ec') throw unsupportedKey(key.algorithm);
  const curve = curveOf(key.algorithm);
  if (!JOSE_CURVES.includes(curve.name)) throw new PkiError('KEY UNSUPPORTED', `JWK has no name for ${curve.name}`);
  const [point, middle] = [uncompressedPoint(key), 1 + scalarLength(curve)];
  return {
    kty: 'EC',
    crv: curve.name,
    x: point.toString('base64url', 1, middle),
    y: point.toString('base64url', middle),
    d,
  };
}

/** A key or a set of keys. Members of a set whose type is not known here are passed over (RFC 7517 5). */
export function parseJwk(text: string): PublicKey[] {
  const members = readJwkMembers(text);
  const keys = members.filter((member): member is PublicKey => !(member instanceof PkiError));
  if (keys.length > 0) return keys;
  throw members[0];
}

/** Each key, or the reason why it is not supported. */
export function readJwkMembers(text: string): (PublicKey | PkiError)[] {
  for (const _ of text.matchAll(/[[{,]/g)) spendParts();
  let parsed: Jwk;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw new PkiError('INPUT INVALID', 'it is truncated or damaged: it is not JSON');
  }
  return (Array.isArray(parsed.keys) && parsed.keys.length > 0 ? parsed.keys : [parsed]).map((jwk) => {
    try {
      return fromJwk(Object(jwk));
    } catch (error) {
      if (error instanceof PkiError && error.code === 'KEY UNSUPPORTED') return error;
      throw error;
    }
  });
}

function fromJwk(jwk: Jwk): PublicKey {
  const type = member(jwk, 'kty');
  if (type === 'RSA') return fromRsaJwk(jwk);
  if (type !== 'EC' && type !== 'OKP') throw unsupportedKeyType(JSON.stringify(type.slice(0, 20)));
  const [publicKey, withSecret] = type === 'EC' ? fromEcJwk(jwk) : fromEd25519Jwk(jwk);
  if (jwk.d === undefined) return publicKey;
  const key = withSecret(bytes(jwk, 'd'));
  if (!isSamePublicKey(key, publicKey)) throw joinedToAnotherKey();
  return key;
}

function fromRsaJwk(jwk: Jwk): PublicKey {
  const number = (name: string): bigint => unsignedFromBytes(bytes(jwk, name));
  const secrets = ['d', 'p', 'q'].filter((name) => jwk[name] !== undefined).map((name) => [name, number(name)]);
  const key: RsaPrivateKey = { type: 'rsa', n: number('n'), e: number('e'), ...Object.fromEntries(secrets) };
  checkRsaSize(key);
  return key;
}

type Halves = [publicKey: PublicKey, withSecret: (secret: Buffer) => PrivateKey];

function fromEcJwk(jwk: Jwk): Halves {
  const curve = curveNamed(member(jwk, 'crv'));
  const key = ecPublicKey(curve, Buffer.concat([Buffer.of(4), bytes(jwk, 'x'), bytes(jwk, 'y')]));
  uncompressedPoint(key);
  return [key, (secret) => ecPrivateKey(curve, secret)];
}

function fromEd25519Jwk(jwk: Jwk): Halves {
  const curve = member(jwk, 'crv');
  if (curve !== 'Ed25519') throw unsupportedKeyType(JSON.stringify(curve.slice(0, 20)));
  return [ed25519PublicKey(bytes(jwk, 'x')), ed25519PrivateKey];
}

function member(jwk: Jwk, name: string): string {
  const value = jwk[name];
  if (typeof value !== 'string') throw new PkiError('KEY INCOMPLETE', `it has no member "${name}"`);
  return value;
}

function bytes(jwk: Jwk, name: string): Buffer {
  return Buffer.from(member(jwk, name), 'base64url');
}
