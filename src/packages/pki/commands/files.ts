import { PkiError } from '#engine/errors';
import { EXPORT_FORMATS, exportItems } from '#engine/formats/export';
import { readItems } from '#engine/formats/items';
import { KIND_NAMES } from '#engine/formats/kinds';
import { createPkcs12 } from '#engine/formats/pkcs12-writer';
import { isPublic } from '#engine/formats/secrecy';
import type { Certificate } from '#engine/x509/certificate';
import type { CommandSpec } from '#tcl/declaration';
import { asBytes, fromBytes } from '#tcl/values/bytes';
import { choose } from '#tcl/values/choices';
import { str, type Value } from '#tcl/values/value';
import { findCertificate } from '../arguments/certificate';
import { usageError } from '../arguments/common';
import { asHolder, asItems, isParsed } from '../arguments/items';
import { asCompletePrivateKey } from '../arguments/key';
import { readOptions } from '../arguments/options';
import { asPath, readInputFile, saveFile } from '../files';
import { vocabularyOf } from '../oids';
import { itemsToList } from '../shapes/items';

const EXPORT_OPTIONS = {
  '-format pem|der|pkcs8|jwk': 'pkcs8 is PEM with private keys in PKCS#8; jwk is JSON, of the key alone.',
  '-password p': 'Encrypts private keys, as PKCS#8 with AES-256.',
};

export const fileCommands: readonly CommandSpec[] = [
  {
    name: '::pki::load',
    usage: 'path ?password?',
    summary: 'Reads whatever a file holds (PEM, DER, PKCS#7, PKCS#12 or JWK), giving kinds and dicts in turn.',
    example: [
      'set key [::pki::ec::generate]',
      '::pki::save site.p12 [::pki::pkcs::create_p12 $key [::pki::x509::issue $key -names localhost] secret] -force',
      'dict get [::pki::load site.p12 secret] certificate subject',
    ].join('\n'),
    run([name, password = ''], interp) {
      const path = asPath(name, 'use ::pki::parse');
      try {
        return itemsToList(readItems(readInputFile(path), str(password)), vocabularyOf(interp));
      } catch (error) {
        throw error instanceof PkiError ? new PkiError(error.code, `couldn't load "${path}": ${error.message}`) : error;
      }
    },
  },
  {
    name: '::pki::save',
    usage: 'path data ?-force?',
    summary: 'Writes a new file atomically. Only its owner can read it, unless all that it holds is public.',
    options: { '-force': 'Replaces the file if it exists.' },
    example: '::pki::save site.key [::pki::export [::pki::ec::generate] -format pkcs8] -force',
    run([name, data, option]) {
      const path = asPath(name, 'the name comes first');
      if (option !== undefined && str(option) !== '-force') throw usageError('expected an option: -force');
      const contents = isParsed(data) ? exportItems(asItems(data), 'pem', '') : str(data);
      saveFile(path, asBytes(contents), { isSecret: !isPublic(contents), replaces: option !== undefined });
      return '';
    },
  },
  {
    name: '::pki::export',
    usage: 'value ?-format pem|der|pkcs8|jwk? ?-password p?',
    summary: 'Writes a key, certificate, request or CRL, or a list of them: PEM by default.',
    options: EXPORT_OPTIONS,
    example: '::pki::export [::pki::ec::generate] -format pkcs8 -password "correct horse"',
    run([value, ...words]) {
      const options = readOptions(words, EXPORT_OPTIONS);
      const format = choose(options.get('-format') ?? 'pem', EXPORT_FORMATS, 'format');
      const password = str(options.get('-password') ?? '');
      // A CA's dict gives away its private key only to one who asks in terms that fit nothing else.
      const preferred = format === 'pkcs8' || password !== '' ? 'private key' : 'certificate';
      return exportItems(asItems(value, preferred), format, password);
    },
  },
  {
    name: '::pki::pkcs::create_p12',
    usage: 'key certs password',
    summary: 'Makes a PKCS#12 file (.p12 or .pfx) of a private key, its certificate and their chain.',
    example: [
      'set key [::pki::ec::generate]',
      'set cert [::pki::x509::issue $key -names alice@example.com -profile client]',
      '::pki::save alice.p12 [::pki::pkcs::create_p12 $key [list $cert] "correct horse"] -force',
    ].join('\n'),
    run([key, certs, password], interp) {
      const holder = asHolder(key, 'key', vocabularyOf(interp));
      const certificates = distinct([...certificatesIn(certs), findCertificate(holder)]);
      return fromBytes(createPkcs12(asCompletePrivateKey(holder), certificates, str(password)));
    },
  },
];

/** Whatever else a loaded file held is passed over, so long as it held a certificate. */
function certificatesIn(value: Value): Certificate[] {
  const items = asItems(value, 'certificate');
  const certificates = items.flatMap((item) => (item.kind === 'certificate' ? [item.certificate] : []));
  if (certificates.length > 0 || items.length === 0) return certificates;
  throw new PkiError('INPUT WRONG_KIND', `this is a ${KIND_NAMES[items[0].kind]}, not a certificate`);
}

function distinct(certificates: readonly (Certificate | undefined)[]): Certificate[] {
  const present = certificates.filter((certificate) => certificate !== undefined);
  return [...new Map(present.map((certificate) => [fromBytes(certificate.der), certificate])).values()];
}
