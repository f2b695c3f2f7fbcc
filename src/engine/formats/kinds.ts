/** What a PEM label or some DER holds. */

import { BerReader } from '../der/ber';
import { constructed, Tag } from '../der/tags';
import { attempt } from '../errors';

export type ObjectKind = 'certificate' | 'certificate request' | 'crl' | 'private key' | 'public key';

/** An object, or a container of them. */
export type Kind = ObjectKind | 'pkcs7' | 'pkcs12';

export const KIND_NAMES: Readonly<Record<Kind, string>> = {
  certificate: 'certificate',
  'certificate request': 'certificate request',
  crl: 'CRL',
  'private key': 'private key',
  'public key': 'public key',
  pkcs7: 'PKCS#7 bundle',
  pkcs12: 'PKCS#12 file',
};

/** RFC 7468, with the older labels that it mentions, and OpenSSL's. */
const KINDS_BY_LABEL = new Map<string, Kind>([
  ['CERTIFICATE', 'certificate'],
  ['X509 CERTIFICATE', 'certificate'],
  ['X.509 CERTIFICATE', 'certificate'],
  ['TRUSTED CERTIFICATE', 'certificate'],
  ['CERTIFICATE REQUEST', 'certificate request'],
  ['NEW CERTIFICATE REQUEST', 'certificate request'],
  ['X509 CRL', 'crl'],
  ['PRIVATE KEY', 'private key'],
  ['ENCRYPTED PRIVATE KEY', 'private key'],
  ['RSA PRIVATE KEY', 'private key'],
  ['RSA-PSS PRIVATE KEY', 'private key'],
  ['EC PRIVATE KEY', 'private key'],
  ['DSA PRIVATE KEY', 'private key'],
  ['OPENSSH PRIVATE KEY', 'private key'],
  ['PUBLIC KEY', 'public key'],
  ['RSA PUBLIC KEY', 'public key'],
  ['PKCS7', 'pkcs7'],
  ['CMS', 'pkcs7'],
  ['PKCS #7 SIGNED DATA', 'pkcs7'],
  ['PKCS12', 'pkcs12'],
]);

export function kindOfLabel(label: string): Kind | undefined {
  return KINDS_BY_LABEL.get(label);
}

/** Told by the first few fields. Undefined for anything else, and for what is too damaged to tell. */
export function kindOfDer(bytes: Buffer): Kind | undefined {
  return attempt(() => {
    const fields = enter(new BerReader(bytes));
    if (fields.has(Tag.OBJECT_IDENTIFIER)) return fields.oid().startsWith('1.2.840.113549.1.7.') ? 'pkcs7' : undefined;
    if (fields.has(Tag.INTEGER)) return kindAfterNumber(fields);
    const first = enter(fields);
    if (!first.has(Tag.OBJECT_IDENTIFIER)) return fields.has(Tag.SEQUENCE) ? kindOfSignedBody(first) : undefined;
    // An algorithm, and then a public key or an encrypted private one.
    return fields.has(Tag.BIT_STRING) ? 'public key' : fields.has(Tag.OCTET_STRING) ? 'private key' : undefined;
  });
}

function enter(reader: BerReader): BerReader {
  return new BerReader(reader.contents(Tag.SEQUENCE));
}

/** The number is a version, or the modulus of a public key in PKCS#1. */
function kindAfterNumber(fields: BerReader): Kind | undefined {
  const number = fields.contents(Tag.INTEGER);
  const version = number.length === 1 ? number[0] : undefined;
  if (version === 0 || version === 1) return 'private key';
  if (version === 3) return 'pkcs12';
  // No RSA exponent is 2, but the generator in Diffie-Hellman parameters is.
  return fields.integer() !== 2n && fields.done ? 'public key' : undefined;
}

function kindOfSignedBody(body: BerReader): Kind {
  if (body.has(constructed(0))) return 'certificate';
  if (body.has(Tag.INTEGER)) body.element();
  // A request goes on with a name; the others with an algorithm, a name, and then two times or one.
  if (!enter(body).has(Tag.OBJECT_IDENTIFIER)) return 'certificate request';
  body.element(Tag.SEQUENCE);
  return body.has(Tag.SEQUENCE) ? 'certificate' : 'crl';
}
