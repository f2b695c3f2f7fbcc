/** Certificates and requests as dicts. Fields are in the order in which tcllib's `array get` gives them. */

import type { Certificate } from '#engine/x509/certificate';
import { formatName, type Vocabulary } from '#engine/x509/name-text';
import type { CertificateRequest } from '#engine/x509/request';
import { lowBytes } from '#tcl/values/bytes';
import { dict, type TclDict } from '#tcl/values/dict';
import { fromBigInt } from '#tcl/values/numbers';
import { extensionsToList } from './extensions';
import { publicFields, rsaFields } from './key';

/** `input` is what the script passed to be parsed, PEM or DER. */
export function certificateToDict(certificate: Certificate, input: string, vocabulary: Vocabulary): TclDict {
  const { key, keyBytes, algorithm } = certificate.publicKeyInfo;
  const rsa = key.type === 'rsa' && !key.pssOnly ? rsaFields(key) : undefined;
  return dict({
    subject: formatName(certificate.subject.rdns, vocabulary),
    extensions: extensionsToList(certificate.extensions, vocabulary),
    type: rsa?.type,
    raw: lowBytes(input).toString('hex'),
    issuer: formatName(certificate.issuer.rdns, vocabulary),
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
}

export function requestToDict(
  { subject, publicKeyInfo, extensions }: CertificateRequest,
  vocabulary: Vocabulary,
): TclDict {
  const { l, e, n, type, ...others } = publicFields(publicKeyInfo.key);
  const extensionRequest = extensions && extensionsToList(extensions, vocabulary);
  return dict({ l, subject: formatName(subject.rdns, vocabulary), e, n, type, ...others, extensionRequest });
}
