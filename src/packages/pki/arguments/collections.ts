/** Arguments that hold several certificates or CRLs: a list, the result of `::pki::load`, or PEM text. */

import { PkiError } from '#engine/errors';
import { type Item, readBlock, readEach } from '#engine/formats/items';
import { kindOfLabel } from '#engine/formats/kinds';
import { looksLikeDer, plainText } from '#engine/formats/unwrap';
import { memoize } from '#engine/memoize';
import { Password } from '#engine/passwords/password';
import { findPemBlocks } from '#engine/pem/blocks';
import type { Certificate } from '#engine/x509/certificate';
import type { Crl } from '#engine/x509/crl';
import { TclDict, toDict } from '#tcl/values/dict';
import { TclList, toList } from '#tcl/values/list';
import { TextCache } from '#tcl/values/text-cache';
import { str, type Value } from '#tcl/values/value';
import { ITEM_TAGS } from '../shapes/items';
import { asCertificate } from './certificate';
import { asParsed } from './common';
import { findCrl } from './crl';

interface Kind<T> {
  readonly tag: 'certificate' | 'crl';
  /** A key of its dict, which a list of them cannot have. */
  readonly marker: string;
  readonly plural: string;
  readonly variable: string;
  fromItem(item: Item): T[];
  fromDict(value: Value): T[];
}

/** Reads one kind of object. The same value gives the same array, so that the engine indexes it once. */
class Collector<T> {
  private readonly byList = new WeakMap<TclList, readonly T[]>();
  private readonly byText = new TextCache<readonly T[]>(1 << 21);

  constructor(private readonly kind: Kind<T>) {}

  /** `what` names the argument. */
  many(value: Value, what: string): readonly T[] {
    const items = toList(value);
    const known = items && this.byList.get(items);
    if (known) return known;
    if (!items || isPem(value) || isLoaded(items)) return this.one(value);
    if (items.items().includes(this.kind.marker)) {
      const { variable, plural } = this.kind;
      throw new PkiError('INPUT INVALID', `${what} must be a list of ${plural}: write [list ${variable}] for one`);
    }
    const objects = items.items().flatMap((item) => this.one(item));
    this.byList.set(items, objects);
    return objects;
  }

  /** A dict, or all that one file holds. */
  one(value: Value): readonly T[] {
    if (isPem(value)) return this.byText.get(str(value)) ?? this.byText.set(str(value), this.fromPem(str(value)));
    const items = toList(value);
    return items && isLoaded(items) ? this.fromLoaded(items) : this.kind.fromDict(value);
  }

  private readonly fromLoaded = memoize((items: TclList): readonly T[] => {
    const dicts = items.items().filter((_, index) => index % 2 === 1 && items.at(index - 1) === this.kind.tag);
    const objects = this.requireSome(dicts).flatMap((fields) => this.kind.fromDict(fields));
    // To leave one out could make another the first, which is the one that is judged.
    if (objects.length === dicts.length) return objects;
    throw new PkiError('INPUT INVALID', `one of the ${this.kind.plural} is damaged: load its file again`);
  });

  /** A private key in the same text is left unread, as it may need a password. */
  private fromPem(text: string): readonly T[] {
    const items = readEach([...findPemBlocks(plainText(text))], 'PEM block', (block) =>
      kindOfLabel(block.label) === 'private key' ? [] : readBlock(block, new Password('')),
    );
    return this.requireSome(items.flatMap((item) => this.kind.fromItem(item)));
  }

  private requireSome<Found>(found: Found[]): Found[] {
    if (found.length > 0) return found;
    throw new PkiError('INPUT WRONG_KIND', `expected ${this.kind.plural}, but the input holds only other things`);
  }
}

function isLoaded(items: TclList): boolean {
  const tags: readonly Value[] = Object.values(ITEM_TAGS);
  const isTagged = (word: Value, index: number): boolean => index % 2 === 1 || tags.includes(word);
  return items.length > 0 && items.length % 2 === 0 && items.items().every(isTagged);
}

/** PEM that is inside an element or inside DER, as in a certificate's subject, is not the value's own. */
function isPem(value: Value): boolean {
  if (value instanceof TclList || value instanceof TclDict || !str(value).includes('-----BEGIN ')) return false;
  if (looksLikeDer(str(value))) return false;
  const words = toList(value)?.items();
  return !words || words.some((word) => /^\S*-----BEGIN$/.test(str(word)));
}

/** So that a certificate can be handed back as it came. */
const rawFields = new WeakMap<Certificate, Value>();

export function rawFieldOf(certificate: Certificate): Value | undefined {
  return rawFields.get(certificate);
}

export const certificateCollector = new Collector<Certificate>({
  tag: 'certificate',
  marker: 'notAfter',
  plural: 'certificates',
  variable: '$cert',
  fromItem: (item) => (item.kind === 'certificate' ? [item.certificate] : []),
  // One that is too damaged to read is left out, as tcllib leaves out those that it cannot use.
  fromDict(value) {
    const [certificate, raw] = [asCertificate(value), toDict(value)?.get('raw')];
    if (certificate && raw !== undefined) rawFields.set(certificate, raw);
    return certificate ? [certificate] : [];
  },
});

export const crlCollector = new Collector<Crl>({
  tag: 'crl',
  marker: 'thisUpdate',
  plural: 'CRLs',
  variable: '$crl',
  fromItem: (item) => (item.kind === 'crl' ? [item.crl] : []),
  fromDict(value) {
    const crl = findCrl(asParsed(value, 'CRL', '::pki::x509::parse_crl'));
    if (crl) return [crl];
    throw new PkiError('CRL INVALID', 'the dict is not a CRL: pass the result of ::pki::x509::parse_crl');
  },
});
