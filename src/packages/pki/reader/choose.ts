/** What a command needs, picked from whatever a value holds. */

import { attempt, PkiError, type PkiErrorCode } from '#engine/errors';
import { exportItems } from '#engine/formats/export';
import { type Item, publicKeyOf } from '#engine/formats/items';
import { KIND_NAMES, type ObjectKind } from '#engine/formats/kinds';
import { groupBy } from '#engine/group-by';
import type { SigningKey } from '#engine/keys/keeper';
import type { PrivateKey, PublicKey } from '#engine/keys/key';
import { isSamePublicKey, pairIdentity } from '#engine/keys/public-key';
import { memoize } from '#engine/memoize';
import { findLeaves } from '#engine/paths/bundles';
import type { Certificate } from '#engine/x509/certificate';
import type { Crl } from '#engine/x509/crl';
import { countOf } from '#packages/console/wording';
import type { Interp } from '#tcl/interp';
import { TclDict } from '#tcl/values/dict';
import { listItems } from '#tcl/values/list';
import type { Value } from '#tcl/values/value';
import { contentsOf, type Held } from './contents';
import { findHandledKey, keyInUse } from './kept-keys';
import { isTag, membersOf, objectDict } from './parts';

/**
 * All of one kind. An empty value has none, but one that holds only other things is a mistake.
 * `code` is that mistake's, for plain dicts and for a missing private key.
 */
export function allOf(kind: ObjectKind, value: Value, code: PkiErrorCode = 'INPUT WRONG_KIND'): readonly Held[] {
  const contents = contentsOf(value);
  const found = ofKind(contents, kind);
  if (found.length > 0 || contents.length === 0) return found;
  const isBare = contents.every(({ fields }) => fields) && !isTag(membersOf(value) ?? [], 0);
  throw lacking(KIND_NAMES[kind], contents, isBare || kind === 'private key' ? code : 'INPUT WRONG_KIND');
}

function ofKind(contents: readonly Held[], kind: ObjectKind): readonly Held[] {
  return contents.every((held) => held.kind === kind) ? contents : contents.filter((held) => held.kind === kind);
}

function lacking(wanted: string, contents: readonly Held[], code: PkiErrorCode): PkiError {
  const kinds = groupBy(contents, ({ kind }) => KIND_NAMES[kind]);
  const found = [...kinds].map(([name, { length }]) => (length === 1 ? `a ${name}` : countOf(length, name)));
  const locked = contents.find(({ failure }) => failure?.code === 'KEY NEEDS_PASSWORD')?.failure;
  const cure = code === 'KEY INCOMPLETE' && contents.length > 0 ? ': give the key, alone or in a list with this' : '';
  return locked ?? new PkiError(code, `this is ${found.join(' and ') || 'empty'}, not a ${wanted}${cure}`);
}

/** The one object of a kind that a value stands for. */
export function oneOf(kind: ObjectKind, value: Value, code: PkiErrorCode = 'INPUT WRONG_KIND'): Held {
  const found = allOf(kind, value, code);
  if (found.length === 0) throw lacking(KIND_NAMES[kind], found, code);
  if (found.length === 1) return found[0];
  return kind === 'certificate' ? leavesAmong(contentsOf(value))[0] : onlyOne(found);
}

/** Copies of one object count as one. */
function onlyOne(found: readonly Held[]): Held {
  const identify = (held: Held): string =>
    held.kind !== 'crl' ? pairIdentity(held.publicKey) : exportItems([held.item], 'der', '');
  const { size } = groupBy(found, identify);
  if (size === 1) return found[0];
  const problem = `this holds ${size} different ${KIND_NAMES[found[0].kind]}s, where one is needed`;
  throw new PkiError('INPUT INVALID', `${problem}: pick one from the list that ::pki::all gives`);
}

/** The certificates for the private keys beside them, or else those that signed no other; the likeliest first. */
export const leavesAmong = memoize((contents: readonly Held[]): Held[] => {
  const all = ofKind(contents, 'certificate');
  const keys = ofKind(contents, 'private key').filter(({ failure }) => !failure);
  const own = all.filter((held) => keys.some((key) => isPair(key, held)));
  const byCertificate = new Map(all.map((held) => [certificateOf(held), held]));
  const candidates = (own.length > 0 ? own : all).map(certificateOf);
  return findLeaves(candidates, [...byCertificate.keys()]).map((leaf) => byCertificate.get(leaf) as Held);
});

function isPair(key: Held, other: Held): boolean {
  return attempt(() => isSamePublicKey(key.publicKey, other.publicKey)) === true;
}

export function certificateOf(held: Held): Certificate {
  return (held.item as Extract<Item, { kind: 'certificate' }>).certificate;
}

export function asCertificate(value: Value): Certificate {
  return certificateOf(oneOf('certificate', value));
}

/** As in tcllib, a parsed certificate whose bytes are damaged is left out. */
export function asCertificates(value: Value): readonly Certificate[] {
  allOf('certificate', value, 'CERT INVALID');
  const fieldNames = value instanceof TclDict || !objectDict(value) ? [] : listItems(value);
  if (fieldNames.indexOf('cert') !== fieldNames.lastIndexOf('cert')) {
    throw new PkiError('INPUT INVALID', 'these certificates are run together: join them with "list", not "concat"');
  }
  return certificatesAmong(contentsOf(value));
}

const certificatesAmong = memoize((contents: readonly Held[]): Certificate[] =>
  ofKind(contents, 'certificate').flatMap((held) =>
    held.fields?.get('cert') ? (held.certificate ?? []) : certificateOf(held),
  ),
);

export function asCrls(value: Value): Crl[] {
  return allOf('crl', value, 'CRL INVALID').map(({ item }) => (item as Extract<Item, { kind: 'crl' }>).crl);
}

export function asPrivateKey(value: Value, interp: Interp): SigningKey {
  return keyInUse(oneOf('private key', value, 'KEY INCOMPLETE'), interp);
}

/** A private key with all that a file records. */
export function asCompletePrivateKey(value: Value): PrivateKey {
  return publicKeyOf(oneOf('private key', value, 'KEY INCOMPLETE').item) as PrivateKey;
}

/** The public key of a key, certificate or request. */
export function asPublicKey(value: Value): PublicKey {
  return asHolder(value, 'key').named.publicKey;
}

/** The public key, to verify or encrypt with. A handler does that work too. */
export function asPublicKeyInUse(value: Value, interp: Interp): PublicKey {
  const { named } = asHolder(value, 'key');
  return (named.fields && findHandledKey(named.fields, interp)) ?? named.publicKey;
}

/** Whoever a value stands for. */
export interface Holder {
  readonly key: Held | undefined;
  /** The key's certificate or request, or else the key itself, whose dict may have a subject. */
  readonly named: Held;
}

/** `what` names the argument. Some commands have always taken the first of several keys, and go on doing so. */
export function asHolder(value: Value, what: string, takesFirst = false): Holder {
  const contents = contentsOf(value);
  const [keys, others] = [
    ofKind(contents, 'private key'),
    contents.filter(({ kind }) => kind !== 'private key' && kind !== 'crl'),
  ];
  const key = keys.length > 1 && !takesFirst ? onlyOne(keys) : keys[0];
  if (!key && others.length === 0) throw lacking('key, certificate or request', contents, 'INPUT WRONG_KIND');
  if (key && !key.failure) return { key, named: ownAmong(others, key, what) };
  if (others.length <= 1) return { key, named: others[0] ?? key };
  const [first] = others;
  if (first.kind === 'certificate') return { key, named: leavesAmong(contents)[0] };
  return { key, named: takesFirst ? first : onlyOne(others.filter(({ kind }) => kind !== 'certificate')) };
}

function ownAmong(others: readonly Held[], key: Held, what: string): Held {
  const named = others.filter(({ kind }) => kind !== 'public key');
  const own = named.find((held) => (key.isMerged ? held.fields === key.fields : isPair(key, held)));
  if (own || named.length === 0) return own ?? key;
  throw new PkiError('KEY MISMATCH', `the ${what} has a private key, and only certificates for other keys`);
}
