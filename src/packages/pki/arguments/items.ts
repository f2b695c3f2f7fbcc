/**
 * The arguments of the commands that tcllib does not have. Each may be a dict, PEM or DER, a list
 * of those, or the list that `parse` and `load` give.
 */

import { PkiError } from '#engine/errors';
import { type Item, readItems } from '#engine/formats/items';
import { looksLikeDer } from '#engine/formats/unwrap';
import { isSamePublicKey } from '#engine/keys/public-key';
import type { Vocabulary } from '#engine/x509/name-text';
import { TclDict, toDict } from '#tcl/values/dict';
import { toList } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import { ITEM_TAGS, itemToDict } from '../shapes/items';
import { findCertificate } from './certificate';
import { findCrl } from './crl';
import { asCompletePrivateKey, asPrivateKey, asPublicKey } from './key';
import { findRequest } from './request';

/** A dict, or what some PEM or DER holds. */
type Part = TclDict | Item;

/** A dict that has both keys of one of these pairs is a key, a request, a certificate or a CRL. */
const TELLTALE_KEYS = [
  ['n', 'e'],
  ['type', 'pubkey'],
  ['cert', 'signature'],
  ['raw', 'thisUpdate'],
];

const TAGS = new Set(Object.values(ITEM_TAGS));

export function isEncoded(value: Value): boolean {
  return typeof value === 'string' && (value.startsWith('-----BEGIN ') || looksLikeDer(value));
}

function findParsed(value: Value): TclDict | undefined {
  const fields = isEncoded(value) ? undefined : toDict(value);
  return TELLTALE_KEYS.some((keys) => keys.every((key) => fields?.get(key) !== undefined)) ? fields : undefined;
}

/** The members of a list, without their kinds; undefined for text, whose words are single. */
function findMembers(value: Value): readonly Value[] | undefined {
  const words = isEncoded(value) ? undefined : toList(value)?.items();
  const isTagged = words?.every((word, index) => index % 2 === 1 || (typeof word === 'string' && TAGS.has(word)));
  if (words && isTagged && words.length % 2 === 0) return words.filter((_, index) => index % 2 === 1);
  const isMember = (word: Value): boolean => typeof word === 'object' || isEncoded(word) || /\s/.test(str(word));
  return words?.every(isMember) ? words : undefined;
}

/** Whether a value is parsed already, in whole: a dict, or a list of them. */
export function isParsed(value: Value): boolean {
  if (findParsed(value)) return true;
  const members = findMembers(value) ?? [];
  return members.length > 0 && members.every(findParsed);
}

function asParts(value: Value): Part[] {
  const members = findParsed(value) ? [value] : (findMembers(value) ?? [value]);
  return members.flatMap((member): Part | Part[] => findParsed(member) ?? readItems(str(member), '', 'argument'));
}

/**
 * A dict that joins a private key to a certificate gives the one that is `preferred`; if neither
 * is, it is an error.
 */
export function asItems(value: Value, preferred?: 'private key' | 'certificate'): Item[] {
  return asParts(value).map((part) => (part instanceof TclDict ? dictToItem(part, preferred) : part));
}

function dictToItem(fields: TclDict, preferred?: 'private key' | 'certificate'): Item {
  const [hasKey, hasCertificate] = ['d', 'cert'].map((key) => fields.get(key) !== undefined);
  if (hasKey && hasCertificate && !preferred) {
    throw new PkiError(
      'INPUT INVALID',
      'the dict is both a private key and a certificate: pick one with ::pki::export',
    );
  }
  if (hasKey && (!hasCertificate || preferred === 'private key')) {
    return { kind: 'private key', key: asCompletePrivateKey(fields) };
  }
  if (hasCertificate) {
    const certificate = findCertificate(fields);
    if (!certificate) throw new PkiError('CERT INVALID', "the dict's cert or signature is damaged: parse it again");
    return { kind: 'certificate', certificate };
  }
  const crl = findCrl(fields);
  if (crl) return { kind: 'crl', crl };
  const request = findRequest(fields);
  if (request) return { kind: 'certificate request', request };
  if (fields.get('subject') === undefined) return { kind: 'public key', key: asPublicKey(fields) };
  throw new PkiError(
    'INPUT INVALID',
    "a request's dict does not hold its signature: pass its PEM or DER, or for its key alone use ::pki::public_key",
  );
}

/** One dict for one holder: the first private key, joined to its certificate or request; or else the first of those. */
export function asHolder(value: Value, what: string, vocabulary: Vocabulary): TclDict {
  const dicts = asParts(value)
    .map((part) => (part instanceof TclDict ? part : itemToDict(part, vocabulary)))
    .filter((fields) => fields.get('thisUpdate') === undefined);
  if (dicts.length === 0)
    throw new PkiError('INPUT WRONG_KIND', `the ${what} has no key, request or certificate in it`);
  const key = dicts.find((fields) => fields.get('d') !== undefined);
  const named = dicts.filter((fields) => fields !== key && fields.get('subject') !== undefined);
  if (!key || named.length === 0 || key.get('cert') !== undefined) return key ?? dicts[0];
  const own = named.find((fields) => isSamePublicKey(asPublicKey(fields), asPrivateKey(key)));
  if (!own) throw new PkiError('KEY MISMATCH', `the ${what} has a private key, and only certificates for other keys`);
  return TclDict.fromFlat([...key.toList().items(), ...own.toList().items()]);
}
