/** Certificates as dicts, in the order of tcllib's `array get`; and back, where only the signed bytes are believed. */

import { attempt } from '#engine/errors';
import { assembleCertificate, type Certificate, readCertificate } from '#engine/x509/certificate';
import type { Vocabulary } from '#engine/x509/name-text';
import { lowBytes } from '#tcl/values/bytes';
import { dict, type TclDict } from '#tcl/values/dict';
import { fromBigInt } from '#tcl/values/numbers';
import { TextCache } from '#tcl/values/text-cache';
import { str, type Value } from '#tcl/values/value';
import { extensionsToList } from './extensions/to-list';
import { rsaFields } from './key';
import { nameToValue } from './name';

const byDict = new WeakMap<TclDict, Certificate>();
/** For dicts that `array get` or `concat` has rebuilt. */
const byBytes = new TextCache<Certificate>(1 << 21);
const rawFields = new WeakMap<Certificate, Value>();

/** `input` is what the script passed to be parsed, PEM or DER. Without it, `raw` is as the script last saw it. */
export function certificateToDict(certificate: Certificate, vocabulary: Vocabulary, input?: string): TclDict {
  if (input !== undefined) rawFields.set(certificate, lowBytes(input).toString('hex'));
  const { key, keyBytes, algorithm } = certificate.publicKeyInfo;
  const rsa = key.type === 'rsa' && !key.pssOnly ? rsaFields(key) : undefined;
  const fields = dict({
    subject: nameToValue(certificate.subject, vocabulary),
    extensions: extensionsToList(certificate.extensions, vocabulary),
    type: rsa?.type,
    raw: rawFields.get(certificate) ?? certificate.der.toString('hex'),
    issuer: nameToValue(certificate.issuer, vocabulary),
    e: rsa?.e,
    data_signature_algo: vocabulary.nameOf(certificate.signedAlgorithm.oid),
    cert: certificate.signedBytes.toString('hex'),
    pubkey: rsa && keyBytes.toString('hex'),
    serial_number: fromBigInt(certificate.serialNumber),
    pubkey_algo: vocabulary.nameOf(algorithm.oid),
    signature: certificate.signature.bytes.toString('hex'),
    notAfter: certificate.notAfter,
    l: rsa?.l,
    notBefore: certificate.notBefore,
    signature_algo: vocabulary.nameOf(certificate.signatureAlgorithm.oid),
    n: rsa?.n,
    version: certificate.version,
  });
  byDict.set(fields, certificate);
  return fields;
}

/** Undefined if the dict has no certificate, or one that is too damaged to read. */
export function findCertificate(fields: TclDict): Certificate | undefined {
  const known = byDict.get(fields);
  if (known || fields.get('cert') === undefined) return known;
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
  if (!(whole?.signedBytes.equals(body) && whole.signature.bytes.equals(signature))) {
    return attempt(() => assembleCertificate(body, signature));
  }
  rawFields.set(whole, rawHex);
  return whole;
}
