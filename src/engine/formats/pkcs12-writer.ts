/** Writing PKCS#12 files (RFC 7292), in the layout and with the algorithms of OpenSSL 3. */

import { encodeAlgorithmIdentifier } from '../der/algorithm-identifier';
import type { Oid } from '../der/oid';
import { constructed, primitive } from '../der/tags';
import * as der from '../der/writer';
import { DIGESTS } from '../digests';
import { PkiError } from '../errors';
import type { PrivateKey } from '../keys/key';
import { encodePkcs8 } from '../keys/private-key';
import { isSamePublicKey, keyIdentifier } from '../keys/public-key';
import { encryptKey } from '../passwords/encrypted-key';
import { encryptByPbes2, freshCost } from '../passwords/schemes';
import type { Certificate } from '../x509/certificate';
import { encodeAttribute } from '../x509/extensions/references';
import { CONTENT_TYPES } from './pkcs7';
import { BAG_TYPES, pkcs12Mac, X509_CERTIFICATE } from './pkcs12';

/** RFC 2985 5.5.2. Windows and Java pair a key with its certificate by this. */
const LOCAL_KEY_ID: Oid = '1.2.840.113549.1.9.21';

/** The key's own certificate goes first, where many readers expect it. */
export function createPkcs12(key: PrivateKey, certificates: readonly Certificate[], password: string): Buffer {
  const own = certificates.find(({ publicKeyInfo }) => isSamePublicKey(publicKeyInfo.key, key));
  if (!own && certificates.length > 0) throw new PkiError('KEY MISMATCH', 'none of the certificates is for this key');
  const keyId = der.setOf([encodeAttribute({ type: LOCAL_KEY_ID, values: der.octets(keyIdentifier(key)) })]);
  const others = certificates.filter((certificate) => certificate !== own);
  const keyBag = typed(BAG_TYPES.encryptedKey, encryptKey(encodePkcs8(key), password), keyId);
  const safes = der.sequence(
    own && encryptedSafe([certificateBag(own, keyId), ...others.map((other) => certificateBag(other))], password),
    plainData(der.sequence(keyBag)),
  );
  return der.sequence(der.integer(3), plainData(safes), macData(safes, password));
}

function typed(type: Oid, value: Buffer, attributes?: Buffer): Buffer {
  return der.sequence(der.oid(type), der.element(constructed(0), [value]), attributes);
}

function plainData(bytes: Buffer): Buffer {
  return typed(CONTENT_TYPES.data, der.octets(bytes));
}

function certificateBag(certificate: Certificate, attributes?: Buffer): Buffer {
  return typed(BAG_TYPES.certificate, typed(X509_CERTIFICATE, der.octets(certificate.der)), attributes);
}

function encryptedSafe(bags: readonly Buffer[], password: string): Buffer {
  const [algorithm, ciphertext] = encryptByPbes2(der.sequenceOf(bags), password);
  const content = der.sequence(der.oid(CONTENT_TYPES.data), algorithm, der.element(primitive(0), [ciphertext]));
  return typed(CONTENT_TYPES.encryptedData, der.sequence(der.integer(0), content));
}

/** As slow to derive as the encryption keys, since the quickest of them is the one to guess passwords against. */
function macData(safes: Buffer, password: string): Buffer {
  const cost = freshCost();
  const algorithm = encodeAlgorithmIdentifier({ oid: DIGESTS.sha256.oid, parameters: der.NULL });
  const mac = der.sequence(algorithm, der.octets(pkcs12Mac('sha256', password, cost, safes)));
  return der.sequence(mac, der.octets(cost.salt), der.integer(cost.iterations));
}
