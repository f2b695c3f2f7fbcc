/** The keys, certificates, requests and CRLs in a value of any form. */

import { attempt, PkiError } from '#engine/errors';
import { type Item, readItems } from '#engine/formats/items';
import { looksLikeDer, type Origin } from '#engine/formats/unwrap';
import type { PublicKey } from '#engine/keys/key';
import { findPemBlocks, formatPemBlock } from '#engine/pem/blocks';
import type { Certificate } from '#engine/x509/certificate';
import type { Crl } from '#engine/x509/crl';
import type { Extension } from '#engine/x509/extensions/extension';
import { formatName, type Vocabulary } from '#engine/x509/name-text';
import type { Signed } from '#engine/x509/signed';
import { type TclDict, toDict } from '#tcl/values/dict';
import { toList } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import { findCertificate } from '../arguments/certificate';
import { findCrl } from '../arguments/crl';
import { asExtensions } from '../arguments/extensions/index';
import { asPublicKey, hasKeyElements } from '../arguments/key';
import { findRequest } from '../arguments/request';
import { ITEM_TAGS } from '../shapes/items';

export interface FoundRequest {
  readonly kind: 'certificate request';
  readonly subject: string;
  readonly key: PublicKey;
  readonly extensions: readonly Extension[];

  /** A request's dict that a script has rebuilt has no signature. */
  readonly signed?: Signed;
}

export type Found =
  | { readonly kind: 'private key' | 'public key'; readonly key: PublicKey; readonly subject?: string }
  | { readonly kind: 'certificate'; readonly certificate: Certificate }
  | FoundRequest
  | { readonly kind: 'crl'; readonly crl: Crl }
  | { readonly kind: 'encrypted' };

export interface Element {
  readonly found: Found;

  /** For a certificate's dict that has been merged with a private key's, the public half of that. */
  readonly mergedKey?: PublicKey;

  /** Its place in the value, if that is a list. */
  readonly index?: number;
}

/** Several dicts joined by `concat` are far shorter, and a long list is costly to read as a dict. */
const MAX_DICT_WORDS = 1000;

const TAGS = new Set<Value>(Object.values(ITEM_TAGS));

/** PEM or DER from end to end. Anything else with PEM inside it is shown as the text that it is. */
function isEncoded(text: string): boolean {
  return looksLikeDer(text) || (text.trimStart().startsWith('-----BEGIN ') && text.trimEnd().endsWith('-----'));
}

function foundOf(item: Item, vocabulary: Vocabulary): Found {
  if (item.kind !== 'certificate request') return item;
  const { subject, publicKeyInfo, extensions = [] } = item.request;
  const name = formatName(subject.rdns, vocabulary);
  return { kind: item.kind, subject: name, key: publicKeyInfo.key, extensions, signed: item.request };
}

/** What PEM, DER or a container holds. One locked key does not hide the certificates beside it. */
export function findInBytes(input: string, origin: Origin, vocabulary: Vocabulary, password = ''): Found[] {
  try {
    return readItems(input, password, origin).map((item) => foundOf(item, vocabulary));
  } catch (error) {
    if (!(error instanceof PkiError && error.code === 'KEY NEEDS_PASSWORD')) throw error;
    const blocks = [...findPemBlocks(input)];
    if (blocks.length <= 1) return [{ kind: 'encrypted' }];
    return blocks.flatMap((block) => attempt(() => findInBytes(formatPemBlock(block), origin, vocabulary)) ?? []);
  }
}

/** `{n 5 e 3}` is more likely a compass than a key. */
function isKeyDict(fields: TclDict): boolean {
  return hasKeyElements(fields) && (fields.get('type') !== undefined || str(fields.get('n') ?? '').length > 9);
}

function findInDict(fields: TclDict, vocabulary: Vocabulary): Element | undefined {
  const isPrivate = fields.get('d') !== undefined;
  const certificate = findCertificate(fields);
  if (certificate)
    return { found: { kind: 'certificate', certificate }, mergedKey: isPrivate ? asPublicKey(fields) : undefined };
  const crl = findCrl(fields);
  if (crl) return { found: { kind: 'crl', crl } };
  const request = findRequest(fields);
  if (request) return { found: foundOf({ kind: 'certificate request', request }, vocabulary) };
  if (!isKeyDict(fields)) return undefined;
  const [key, subject] = [asPublicKey(fields), fields.get('subject')?.toString()];
  if (isPrivate || subject === undefined)
    return { found: { kind: isPrivate ? 'private key' : 'public key', key, subject } };
  const extensions = asExtensions(fields.get('extensionRequest') ?? '', { vocabulary, publicKey: key });
  return { found: { kind: 'certificate request', subject, key, extensions } };
}

/** An ECDSA signature is two integers, as PKCS#1's public key is, but no exponent is as long as its second. */
function isLikelySignature(found: Found): boolean {
  return found.kind === 'public key' && found.key.type === 'rsa' && found.key.e >= 2n ** 128n;
}

function recognizeOne(value: Value, vocabulary: Vocabulary): Element[] | undefined {
  if (typeof value === 'string' && isEncoded(value)) {
    const inside = findInBytes(value, 'argument', vocabulary);
    return inside.some(isLikelySignature) ? undefined : inside.map((found) => ({ found }));
  }
  const fields = (toList(value)?.length ?? 0) <= MAX_DICT_WORDS ? toDict(value) : undefined;
  const element = fields && findInDict(fields, vocabulary);
  return element && [element];
}

/** Undefined unless the value is a parsed dict, PEM, DER, or a list of nothing but these. */
export function recognize(value: Value, vocabulary: Vocabulary): Element[] | undefined {
  const whole = recognizeOne(value, vocabulary);
  if (whole) return whole.length > 0 ? whole : undefined;
  const items = toList(value)?.slice() ?? [];
  const elements: Element[][] = [];
  for (const [index, item] of items.entries()) {
    if (index % 2 === 0 && TAGS.has(item)) continue;
    const inside = recognizeOne(item, vocabulary);
    if (inside === undefined) return undefined;
    elements.push(inside.map((element) => ({ ...element, index })));
  }
  return elements.length > 0 ? elements.flat() : undefined;
}

/** As `recognize`, but for a value that is meant to hold something: if it does not, the error says why. */
export function findInValue(value: Value, vocabulary: Vocabulary): Found[] {
  const elements = recognize(value, vocabulary);
  if (elements === undefined) return findInBytes(str(value), 'argument', vocabulary);
  return elements.flatMap(({ found, mergedKey }): Found[] =>
    mergedKey ? [found, { kind: 'private key', key: mergedKey }] : [found],
  );
}
