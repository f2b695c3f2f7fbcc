/** From a dict to the key that it holds. */

import { PkiError } from '../../../engine/errors';
import type { PublicKey, RsaPrivateKey, RsaPublicKey } from '../../../engine/keys/key';
import { TextCache } from '../../../tcl/text-cache';
import type { TclDict } from '../../../tcl/values/dict';
import { TclDouble, toNumber } from '../../../tcl/values/numbers';
import { str, type Value } from '../../../tcl/values/value';
import { unsupportedType } from '../shapes/key';
import { findCertificate } from './certificate';
import { asParsed } from './common';

/**
 * Gives the same object for the same key, so that the engine imports it once. Usually the dict is
 * the same too; one that `array get` or `concat` has rebuilt is recognised by its numbers.
 */
function keyReader<Key extends RsaPublicKey>(read: (fields: TclDict) => Key): (fields: TclDict) => Key {
  const byDict = new WeakMap<TclDict, Key>();
  const byNumbers = new TextCache<Key>(1 << 17);
  return (fields) => {
    const known = byDict.get(fields);
    if (known) return known;
    const fresh = read(fields);
    const numbers = Object.values(fresh).map((number) => number?.toString(16));
    const identity = numbers.join(' ');
    const key = byNumbers.get(identity) ?? byNumbers.set(identity, fresh);
    byDict.set(fields, key);
    return key;
  };
}

const cachedPublicKey = keyReader(readPublicKey);

const cachedPrivateKey = keyReader<RsaPrivateKey>((fields) => ({
  ...readPublicKey(fields),
  d: requireNumber(fields, 'd'),
  p: findNumber(fields, 'p'),
  q: findNumber(fields, 'q'),
}));

/** `l` is not read, since the modulus tells its own length. */
function readPublicKey(fields: TclDict): RsaPublicKey {
  const type = str(fields.get('type') ?? 'rsa');
  if (type !== 'rsa') throw unsupportedType(type);
  return { type, n: requireNumber(fields, 'n'), e: requireNumber(fields, 'e') };
}

function findNumber(fields: TclDict, name: string): bigint | undefined {
  const value = fields.get(name);
  if (value === undefined) return undefined;
  const number = toNumber(value);
  if (number === undefined || number instanceof TclDouble || number < 0) {
    throw new PkiError('KEY INVALID', `the key's element ${name} must be a positive integer, in decimal or after 0x`);
  }
  return BigInt(number);
}

function requireNumber(fields: TclDict, name: string): bigint {
  const number = findNumber(fields, name);
  if (number === undefined) throw missingElement(name);
  return number;
}

function missingElement(name: string): PkiError {
  return new PkiError('KEY INCOMPLETE', `Key does not contain an element ${name}`);
}

function asKeyDict(value: Value): TclDict {
  return asParsed(value, 'key', '::pki::pkcs::parse_key, ::pki::x509::parse_cert or ::pki::rsa::generate');
}

/** The public key of a key, certificate or request. */
export function asPublicKey(value: Value): PublicKey {
  const fields = asKeyDict(value);
  const certificate = fields.get('n') === undefined ? findCertificate(fields) : undefined;
  return certificate?.publicKeyInfo.key ?? cachedPublicKey(fields);
}

export function asPrivateKey(value: Value): RsaPrivateKey {
  const fields = asKeyDict(value);
  if (fields.get('d') === undefined && (fields.get('n') ?? fields.get('cert')) !== undefined) {
    throw new PkiError(
      'KEY INCOMPLETE',
      'this needs a private key, but the key has no element d: add the result of ::pki::pkcs::parse_key with "dict merge"',
    );
  }
  return cachedPrivateKey(fields);
}

/** A private key with all that PKCS#1 records. */
export function asCompletePrivateKey(value: Value): RsaPrivateKey {
  const fields = asKeyDict(value);
  const missing = ['n', 'e', 'd', 'p', 'q'].find((name) => fields.get(name) === undefined);
  if (missing) throw missingElement(missing);
  return cachedPrivateKey(fields);
}
