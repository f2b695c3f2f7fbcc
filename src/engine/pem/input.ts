/** The one place where what a user hands over, text or bytes, becomes DER. */

import { Tag } from '../der/tags';
import { attempt, PkiError, reading } from '../errors';
import { decodePemBody, findPemBlocks, type PemContents } from './blocks';
import { decryptPemContents, isEncrypted, wrongPassword } from './encryption';

export type ObjectKind = 'certificate' | 'certificate request' | 'crl' | 'private key' | 'public key';

const KINDS_BY_LABEL = new Map<string, ObjectKind>([
  ['CERTIFICATE', 'certificate'],
  ['CERTIFICATE REQUEST', 'certificate request'],
  ['X509 CRL', 'crl'],
  ['EC PRIVATE KEY', 'private key'],
  ['RSA PRIVATE KEY', 'private key'],
  ['PRIVATE KEY', 'private key'],
  ['ENCRYPTED PRIVATE KEY', 'private key'],
  ['PUBLIC KEY', 'public key'],
]);

export function kindOfLabel(label: string): ObjectKind | undefined {
  return KINDS_BY_LABEL.get(label);
}

/**
 * Decodes the first object of a kind in `input`, which is PEM text, or DER with one character for
 * each byte. Decoders ignore what follows the object, such as a newline or cipher padding.
 */
export function readObject<T>(kind: ObjectKind, input: string, decode: (der: Buffer) => T, password = ''): T {
  const contents = findContents(kind, input);
  if (!isEncrypted(contents)) return reading(kind, () => decode(contents.data));
  if (password === '') throw new PkiError('KEY NEEDS_PASSWORD', `the ${kind} is encrypted: give its password`);
  for (const plaintext of decryptPemContents(contents, password)) {
    const object = attempt(() => decode(plaintext));
    if (object !== undefined) return object;
  }
  throw wrongPassword();
}

function findContents(kind: ObjectKind, input: string): PemContents {
  // DER is recognised first, so that PEM text inside one of its fields cannot stand in for it.
  if (looksLikeDer(input)) return { headers: new Map(), data: derBytes(kind, input) };
  let firstLabel: string | undefined;
  for (const { label, body } of findPemBlocks(input)) {
    if (kindOfLabel(label) === kind) return decodePemBody(body);
    firstLabel ??= label;
  }
  if (firstLabel !== undefined) {
    const found = kindOfLabel(firstLabel) ?? `PEM block of type ${firstLabel}`;
    throw new PkiError('INPUT WRONG_KIND', `this is a ${found}, not a ${kind}`);
  }
  const problem = input === '' ? 'empty' : 'neither PEM nor DER';
  throw new PkiError('INPUT INVALID', `expected a ${kind}, but the input is ${problem}: pass the contents of its file`);
}

/** A SEQUENCE's tag is also the character "0", so the bytes after it must not be text. */
function looksLikeDer(input: string): boolean {
  return input.charCodeAt(0) === Tag.SEQUENCE && /[^\t\n\r -~]/.test(input.slice(1, 5));
}

function derBytes(kind: ObjectKind, input: string): Buffer {
  if (/[^\x00-\xff]/.test(input)) {
    throw new PkiError('INPUT INVALID', `the ${kind} is DER that was read as text: open its file in mode "rb"`);
  }
  return Buffer.from(input, 'latin1');
}
