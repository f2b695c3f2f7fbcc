/** From a dict to the CRL that it was parsed from. Only the signed bytes are believed. */

import { reading } from '#engine/errors';
import { type Crl, decodeCrl } from '#engine/x509/crl';
import type { TclDict } from '#tcl/values/dict';
import { TextCache } from '#tcl/values/text-cache';
import { str } from '#tcl/values/value';

const byDict = new WeakMap<TclDict, Crl>();
/** For dicts that have been rebuilt, or read back from a string. */
const byBytes = new TextCache<Crl>(1 << 21);

/** Saves a second parse when the dict comes back as an argument. */
export function rememberCrl(fields: TclDict, crl: Crl): TclDict {
  byDict.set(fields, crl);
  return fields;
}

/** Undefined if the dict is not that of a CRL. One whose `raw` is damaged is an error. */
export function findCrl(fields: TclDict): Crl | undefined {
  const known = byDict.get(fields);
  const raw = fields.get('raw');
  if (known || raw === undefined || fields.get('thisUpdate') === undefined) return known;
  const hex = str(raw);
  const crl = byBytes.get(hex) ?? reading('CRL', () => decodeCrl(Buffer.from(hex, 'hex')));
  byDict.set(fields, byBytes.set(hex, crl));
  return crl;
}
