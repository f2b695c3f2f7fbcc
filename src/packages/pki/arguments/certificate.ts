/** From a dict to the certificate that it was parsed from. Only the signed bytes are believed. */

import { attempt, PkiError } from '#engine/errors';
import { assembleCertificate, type Certificate, readCertificate } from '#engine/x509/certificate';
import type { TclDict } from '#tcl/values/dict';
import { TextCache } from '#tcl/values/text-cache';
import { str, type Value } from '#tcl/values/value';
import { asParsed } from './common';

const PARSER = '::pki::x509::parse_cert';

const byDict = new WeakMap<TclDict, Certificate>();
/** For dicts that `array get` or `concat` has rebuilt. */
const byBytes = new TextCache<Certificate>(1 << 21);

/** Saves a second parse when the dict comes back as an argument. */
export function rememberCertificate(fields: TclDict, certificate: Certificate): TclDict {
  byDict.set(fields, certificate);
  return fields;
}

/** Undefined if the dict has no certificate, or one that is too damaged to read. */
export function findCertificate(fields: TclDict): Certificate | undefined {
  const known = byDict.get(fields);
  if (known || !holdsCertificate(fields)) return known;
  const [body, signature, raw] = ['cert', 'signature', 'raw'].map((name) => str(fields.get(name) ?? ''));
  const identity = `${signature} ${body} ${raw}`;
  const certificate = byBytes.get(identity) ?? decodeFields(body, signature, raw);
  if (certificate) byDict.set(fields, byBytes.set(identity, certificate));
  return certificate;
}

/** `raw` has the exact envelope, but `cert` and `signature` decide, and are enough without it. */
function decodeFields(bodyHex: string, signatureHex: string, rawHex: string): Certificate | undefined {
  const body = Buffer.from(bodyHex, 'hex');
  const signature = Buffer.from(signatureHex, 'hex');
  const whole = attempt(() => readCertificate(Buffer.from(rawHex, 'hex').toString('latin1')));
  const agrees = whole?.signedBytes.equals(body) && whole.signature.bytes.equals(signature);
  return agrees ? whole : attempt(() => assembleCertificate(body, signature));
}

function holdsCertificate(fields: TclDict): boolean {
  return fields.get('cert') !== undefined;
}

export function asCertificateDict(value: Value): TclDict {
  return asParsed(value, 'certificate', PARSER);
}

/** As `findCertificate`, but a value that never was a certificate is an error. */
export function asCertificate(value: Value): Certificate | undefined {
  const fields = asCertificateDict(value);
  if (holdsCertificate(fields)) return findCertificate(fields);
  throw new PkiError('CERT INVALID', `the dict is not a certificate: pass the result of ${PARSER}`);
}
