/** What the prompt shows in place of a key, certificate, request or CRL. */

import { attempt } from '#engine/errors';
import { looksLikeJwk } from '#engine/formats/unwrap';
import { printable } from '#packages/console/printable';
import type { Line, Tone } from '#packages/console/report';
import { ITEM_TAGS } from '#packages/pki/objects/items';
import { vocabularyOf } from '#packages/pki/oids';
import { type Held, recognize } from '#packages/pki/reader/contents';
import type { Interp } from '#tcl/interp';
import type { Value } from '#tcl/values/value';
import { describe } from '../data/describe';
import type { Description } from '../data/schema';
import { kindOf, ownerOf, standingOf, summaryView } from './views';

export const TABLE_HEADINGS = ['KIND', 'SUBJECT', 'ISSUER', 'KEY', 'EXPIRES'];

const SHORT_KINDS: Readonly<Record<Description['kind'], string>> = {
  certificate: 'cert',
  'certificate request': 'request',
  crl: 'CRL',
  encrypted: 'encrypted',
  'private key': 'private key',
  'public key': 'public key',
};

/** A table has room for little more than the common name. */
function shortName(name: string): string {
  return /(?:^|(?<!\\), )CN=(.+?)(?:(?<!\\), [\w.]+=.*)?$/s.exec(name)?.[1] ?? name;
}

/** Nothing is described until it is shown, since a list may hold thousands. */
export class Brief {
  private described: Description | undefined = undefined;

  constructor(
    private readonly held: Held,
    private readonly interp: Interp,
  ) {}

  /** Where it is in a list, for `lindex`. Undefined if the value is no list. */
  get index(): number | undefined {
    return this.held.index;
  }

  /** Its kind, as `::pki::get` takes it. */
  get tag(): string {
    return ITEM_TAGS[this.held.kind];
  }

  /** `certificate for CN=example.com` */
  get title(): string {
    const { item } = this;
    const owner = ownerOf(item) && ` ${item.kind === 'crl' ? 'from' : 'for'} ${ownerOf(item)}`;
    return printable(kindOf(item) + owner + this.remark);
  }

  get lines(): Line[] {
    return summaryView(this.item, this.remark);
  }

  /** Under `TABLE_HEADINGS`. */
  get cells(): string[] {
    const { item } = this;
    const kind = item.kind === 'certificate' && item.isCa ? 'CA' : SHORT_KINDS[item.kind];
    return [
      kind + (this.held.isMerged ? '+key' : ''),
      item.kind === 'crl' ? '' : shortName(ownerOf(item)),
      'issuer' in item ? shortName(item.issuer) : '',
      'key' in item ? item.key.name : '',
      standingOf(item)?.text.replace(/^(?:expires|expired|next update) |:.*/, '') ?? '',
    ].map(printable);
  }

  get tone(): Tone | undefined {
    const tone = standingOf(this.item)?.tone;
    return tone === 'good' ? undefined : tone;
  }

  private get item(): Description {
    this.described ??= describe(this.held, vocabularyOf(this.interp));
    return this.described;
  }

  private get remark(): string {
    return this.held.isMerged ? ', with a private key' : '';
  }
}

/** Undefined unless the value is nothing but such objects. */
export function briefsOf(value: Value, interp: Interp): Brief[] | undefined {
  // Whoever asks for a JWK wants to see its text.
  if (typeof value === 'string' && looksLikeJwk(value)) return undefined;
  const contents = recognize(value)?.filter(({ isMerged, kind }) => !isMerged || kind === 'certificate');
  const isReadable = (held: Held): boolean =>
    held.failure?.code === 'KEY NEEDS_PASSWORD' ||
    !!attempt(() => (/^c(?:rl|ertificate)$/.test(held.kind) ? held.item : held.publicKey));
  return contents?.every(isReadable) ? contents.map((held) => new Brief(held, interp)) : undefined;
}
