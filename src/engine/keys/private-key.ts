/** Private keys in PKCS#1 (RFC 8017) and PKCS#8 (RFC 5958). */

import { createPrivateKey } from 'node:crypto';
import { decodeAlgorithmIdentifier } from '../der/algorithm-identifier';
import { DerReader } from '../der/reader';
import { Tag } from '../der/tags';
import * as der from '../der/writer';
import { PkiError } from '../errors';
import { passwordEncodings, wrongPassword } from '../pem/encryption';
import { readObject } from '../pem/input';
import { crtParameters } from '../rsa/crt';
import type { PrivateKey, RsaPrivateKey } from './key';
import { keyTypeOf } from './public-key';

export function readPrivateKey(input: string, password = ''): PrivateKey {
  return readObject('private key', input, (bytes) => decodePrivateKey(bytes, password), password);
}

/** The three formats differ in their first two fields, so no PEM label is needed to tell them apart. */
export function decodePrivateKey(bytes: Buffer, password = ''): PrivateKey {
  return new DerReader(bytes).sequence((fields) => {
    if (fields.has(Tag.SEQUENCE)) return decodePrivateKey(decryptPkcs8(fields, password));
    fields.count(); // version
    return fields.has(Tag.SEQUENCE) ? decodePkcs8Fields(fields) : decodePkcs1Fields(fields);
  });
}

/** RFC 8017 A.1.2 */
function decodePkcs1Fields(fields: DerReader): RsaPrivateKey {
  const [n, e, d, p, q] = Array.from({ length: 5 }, () => fields.unsigned());
  fields.rest(); // follows from the fields above
  return { type: 'rsa', n, e, d, p, q };
}

/** RFC 5958 2 */
function decodePkcs8Fields(fields: DerReader): PrivateKey {
  const algorithm = decodeAlgorithmIdentifier(fields);
  const type = keyTypeOf(algorithm);
  if (type !== 'rsa') {
    throw new PkiError('KEY UNSUPPORTED', `its type is ${type === 'unknown' ? algorithm.oid : type}, not rsa`);
  }
  const keyBytes = fields.octets();
  fields.rest(); // attributes and public key
  return new DerReader(keyBytes).sequence((pkcs1) => {
    pkcs1.count(); // version
    return decodePkcs1Fields(pkcs1);
  });
}

/** RFC 5958 3 */
function decryptPkcs8(fields: DerReader, password: string): Buffer {
  const key = der.sequence(fields.element(Tag.SEQUENCE), fields.element(Tag.OCTET_STRING));
  for (const passphrase of passwordEncodings(password)) {
    try {
      return createPrivateKey({ key, format: 'der', type: 'pkcs8', passphrase }).export({
        format: 'der',
        type: 'pkcs8',
      });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ERR_OSSL_EVP_UNSUPPORTED') {
        throw new PkiError('ALGORITHM UNSUPPORTED', 'its cipher is obsolete: convert it with "openssl pkcs8"');
      }
    }
  }
  throw password === '' ? new PkiError('KEY NEEDS_PASSWORD', 'it is encrypted: give its password') : wrongPassword();
}

/** RFC 8017 A.1.2 */
export function encodePkcs1PrivateKey(key: RsaPrivateKey): Buffer {
  const crt = crtParameters(key);
  if (!crt) throw new PkiError('KEY INVALID', 'cannot write the key: its n, e, d, p and q do not belong together');
  return der.sequenceOf([0n, key.n, key.e, key.d, crt.p, crt.q, crt.dp, crt.dq, crt.qi].map(der.integer));
}
