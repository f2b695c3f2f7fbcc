/** The one place where what a user hands over, text or bytes, becomes an object of the kind that is wanted. */

import { PkiError, reading } from '../errors';
import { KIND_NAMES, type Kind, kindOfDer, kindOfLabel, type ObjectKind } from '../formats/kinds';
import { suspectingTextMode, unwrap, wrongFormat } from '../formats/unwrap';
import { countingParts } from '../limits';
import { decryptKey, isEncryptedKey } from '../passwords/encrypted-key';
import { Password } from '../passwords/password';
import { damagedBeginLine, decodePemBody, findPemBlocks, type PemContents } from './blocks';
import { decryptPemContents, isEncrypted } from './encryption';

/** Decoders ignore what follows the object, such as a newline or cipher padding. */
type Decode<T> = (der: Buffer) => T;

/** Decodes the first object of a kind in `input`, which is PEM text, or DER with one character for each byte. */
export function readObject<T>(kind: ObjectKind, input: string, decode: Decode<T>, passwordText = ''): T {
  const password = new Password(passwordText);
  const source = unwrap(input, KIND_NAMES[kind], 'argument');
  if (typeof source !== 'string') return suspectingTextMode(source, () => decodeDer(kind, source, decode, password));
  const labels: string[] = [];
  for (const { label, body } of findPemBlocks(source)) {
    if (kindOfLabel(label) === kind) return decodeContents(kind, decodePemBody(body), decode, password);
    labels.push(label);
  }
  throw wrongBlocks(labels, KIND_NAMES[kind]);
}

export function decodeContents<T>(kind: ObjectKind, contents: PemContents, decode: Decode<T>, password: Password): T {
  if (!isEncrypted(contents)) return decodeDer(kind, contents.data, decode, password);
  const what = KIND_NAMES[kind];
  return reading(what, () => password.open(what, decryptPemContents(contents, password), decode));
}

export function decodeDer<T>(kind: ObjectKind, der: Buffer, decode: Decode<T>, password: Password): T {
  const found = kindOfDer(der);
  if (found !== undefined && found !== kind) throw wrongKind(found, KIND_NAMES[kind]);
  return reading(KIND_NAMES[kind], () =>
    countingParts(() =>
      kind === 'private key' && isEncryptedKey(der) ? decryptKey(der, password, decode) : decode(der),
    ),
  );
}

function wrongKind(found: Kind, wanted: string): PkiError {
  const cure = found === 'pkcs7' || found === 'pkcs12' ? ': use ::pki::load' : '';
  return new PkiError('INPUT WRONG_KIND', `this is a ${KIND_NAMES[found]}, not a ${wanted}${cure}`);
}

/** For PEM text none of whose blocks is what was wanted. */
export function wrongBlocks(labels: readonly string[], wanted: string): PkiError {
  const found = labels.map(kindOfLabel).find((kind) => kind !== undefined);
  if (found) return wrongKind(found, wanted);
  if (labels.length === 0) return damagedBeginLine();
  if (labels.includes('OPENSSH PRIVATE KEY')) {
    return wrongFormat('an OpenSSH private key', 'convert a copy with "ssh-keygen -p -m PKCS8"');
  }
  return new PkiError('INPUT WRONG_KIND', `this is a PEM block of type ${labels[0]}, not a ${wanted}`);
}
