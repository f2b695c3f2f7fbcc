/** From a dict to the key that it holds. */

import { PkiError } from '#engine/errors';
import { unsignedToBytes } from '#engine/integers';
import { curveNamed } from '#engine/keys/curves';
import {
  ED25519_KEY_LENGTH,
  ecPrivateKey,
  ecPublicKey,
  ed25519PrivateKey,
  ed25519PublicKey,
} from '#engine/keys/elliptic';
import { type PrivateKey, type PublicKey, RSASSA_PSS, type RsaPublicKey } from '#engine/keys/key';
import { joinedToAnotherKey } from '#engine/keys/native';
import { isSamePublicKey, unsupportedKeyType } from '#engine/keys/public-key';
import type { TclDict } from '#tcl/values/dict';
import { TclDouble, toNumber } from '#tcl/values/numbers';
import { TextCache } from '#tcl/values/text-cache';
import { str, type Value } from '#tcl/values/value';
import { ITEM_TAGS } from '../shapes/items';
import { findCertificate } from './certificate';
import { asParsed, findHex } from './common';

const PUBLIC_ELEMENTS = ['type', 'n', 'e', 'parameters', 'curve', 'pubkey'];
const PRIVATE_ELEMENTS = [...PUBLIC_ELEMENTS, 'd', 'p', 'q'];

/**
 * Gives the same object for the same key, so that the engine imports it once. Usually the dict is
 * the same too; one that `array get` or `concat` has rebuilt is recognised by its elements.
 */
function keyReader<Key>(elements: readonly string[], read: (fields: TclDict) => Key): (fields: TclDict) => Key {
  const byDict = new WeakMap<TclDict, Key>();
  const byElements = new TextCache<Key>(1 << 18);
  return (fields) => {
    const known = byDict.get(fields);
    if (known) return known;
    const identity = elements.map((name) => identify(fields.get(name))).join(' ');
    const key = byElements.get(identity) ?? byElements.set(identity, read(fields));
    byDict.set(fields, key);
    return key;
  };
}

/** Hex is far quicker to make than decimal. The length keeps one element from posing as two. */
function identify(value: Value | undefined): string {
  if (value === undefined) return '';
  return typeof value === 'bigint' ? `#${value.toString(16)}` : `${str(value).length}:${str(value)}`;
}

const cachedPublicKey = keyReader(PUBLIC_ELEMENTS, readPublicKey);
const cachedPrivateKey = keyReader(PRIVATE_ELEMENTS, readPrivateKey);

/** `l` is not read, since a key tells its own length. */
function readPublicKey(fields: TclDict): PublicKey {
  const type = str(fields.get('type') ?? 'rsa');
  switch (type) {
    case 'rsa':
      return { type, n: requireNumber(fields, 'n'), e: requireNumber(fields, 'e') };
    case 'rsa-pss': {
      const parameters = fields.get('parameters') === undefined ? undefined : requireBytes(fields, 'parameters');
      const pssOnly = { oid: RSASSA_PSS, parameters };
      return { type: 'rsa', n: requireNumber(fields, 'n'), e: requireNumber(fields, 'e'), pssOnly };
    }
    case 'ec':
      return ecPublicKey(curveNamed(str(requireElement(fields, 'curve'))), requireBytes(fields, 'pubkey'));
    case 'ed25519':
      return ed25519PublicKey(requireBytes(fields, 'pubkey'));
    default:
      throw unsupportedKeyType(type);
  }
}

function readPrivateKey(fields: TclDict): PrivateKey {
  const publicKey = readPublicKey(fields);
  const d = requireNumber(fields, 'd');
  if (publicKey.type === 'rsa') return { ...publicKey, d, p: findNumber(fields, 'p'), q: findNumber(fields, 'q') };
  const key =
    publicKey.type === 'ec'
      ? ecPrivateKey(curveNamed(str(requireElement(fields, 'curve'))), unsignedToBytes(d))
      : ed25519PrivateKey(unsignedToBytes(d, ED25519_KEY_LENGTH));
  if (!isSamePublicKey(key, publicKey)) throw joinedToAnotherKey();
  return key;
}

function requireElement(fields: TclDict, name: string): Value {
  const value = fields.get(name);
  if (value !== undefined) return value;
  if (!hasKeyElements(fields) && Object.values(ITEM_TAGS).some((tag) => fields.get(tag) !== undefined)) {
    throw new PkiError(
      'INPUT INVALID',
      'this is a list of kinds and dicts, as ::pki::load gives: take one out, as in "dict get $items key"',
    );
  }
  throw new PkiError('KEY INCOMPLETE', `Key does not contain an element ${name}`);
}

function requireBytes(fields: TclDict, name: string): Buffer {
  const bytes = findHex(requireElement(fields, name));
  if (!bytes) throw new PkiError('KEY INVALID', `the key's element ${name} must be pairs of hex digits`);
  return bytes;
}

function requireNumber(fields: TclDict, name: string): bigint {
  const number = toNumber(requireElement(fields, name));
  if (number === undefined || number instanceof TclDouble || number < 0) {
    throw new PkiError('KEY INVALID', `the key's element ${name} must be a positive integer, in decimal or after 0x`);
  }
  return BigInt(number);
}

function findNumber(fields: TclDict, name: string): bigint | undefined {
  return fields.get(name) === undefined ? undefined : requireNumber(fields, name);
}

function asKeyDict(value: Value): TclDict {
  return asParsed(value, 'key', '::pki::pkcs::parse_key, ::pki::x509::parse_cert or ::pki::rsa::generate');
}

/** Whether a dict spells a key out. A certificate does so only for RSA. */
export function hasKeyElements(fields: TclDict): boolean {
  return (fields.get('n') ?? fields.get('pubkey')) !== undefined;
}

/** The public key of a key, certificate or request. */
export function asPublicKey(value: Value): PublicKey {
  const fields = asKeyDict(value);
  const certificate = hasKeyElements(fields) ? undefined : findCertificate(fields);
  return certificate?.publicKeyInfo.key ?? cachedPublicKey(fields);
}

export function asPrivateKey(value: Value): PrivateKey {
  const fields = asKeyDict(value);
  if (fields.get('d') === undefined && (hasKeyElements(fields) || fields.get('cert') !== undefined)) {
    throw new PkiError(
      'KEY INCOMPLETE',
      'this needs a private key, but the key has no element d: add the result of ::pki::pkcs::parse_key with "dict merge"',
    );
  }
  return cachedPrivateKey(fields);
}

/** A private key with all that a file records. */
export function asCompletePrivateKey(value: Value): PrivateKey {
  const fields = asKeyDict(value);
  const isRsa = str(fields.get('type') ?? 'rsa').startsWith('rsa');
  for (const name of isRsa ? ['n', 'e', 'd', 'p', 'q'] : []) requireElement(fields, name);
  return asPrivateKey(fields);
}

/** `action` is what only such a key can do. */
export function requireRsa<Key extends PublicKey>(key: Key, action: string): Key & RsaPublicKey {
  if (key.type === 'rsa' && !key.pssOnly) return key as Key & RsaPublicKey;
  const type = key.type === 'rsa' ? 'rsa-pss' : key.type;
  throw new PkiError('KEY UNSUPPORTED', `only rsa keys can ${action}, and this key is ${type}`);
}
