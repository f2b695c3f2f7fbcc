/** What the inspection commands and `pkish --inspect` do. */

import { PkiError } from '#engine/errors';
import { exportItems } from '#engine/formats/export';
import { looksLikeDer, looksLikeJwk, plainText, unwrap } from '#engine/formats/unwrap';
import { MAX_INPUT_BYTES } from '#engine/limits';
import { decodePemBody, findPemBlocks } from '#engine/pem/blocks';
import type { Vocabulary } from '#engine/x509/name-text';
import { askPassword, hasTerminal } from '#packages/console/password';
import { printableJson } from '#packages/console/printable';
import { type Line, line, paragraphs, Report } from '#packages/console/report';
import { Secrets } from '#packages/console/secrecy';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { Channels } from '#tcl/io/channels';
import { asBytes } from '#tcl/values/bytes';
import { str, type Value } from '#tcl/values/value';
import { readInputFile } from '../files';
import { vocabularyOf } from '../oids';
import { contentsOf, contentsOfBytes, type Held, recognize } from '../reader/contents';
import { treeLines } from './asn1';
import { describeBundle } from './data/describe';
import type { Description } from './data/schema';
import { bundleView } from './text/views';

const PASSWORD_TRIES = 3;

export function inspectValue(interp: Interp, value: Value, asJson: boolean): Value {
  const vocabulary = vocabularyOf(interp);
  const contents = contentsOf(value);
  const items = describeBundle(contents.length > 0 ? contents : contentsOfBytes('', 'argument', ''), vocabulary);
  return asJson ? printableJson(items) : new Report(bundleView(items));
}

/** Also keeps the prompt from showing the answer as a result. */
export function askSecretly(interp: Interp, prompt: string): string {
  const password = askPassword(interp, prompt);
  interp.service(Secrets).notePassword(password);
  return password;
}

function readStandardInput(interp: Interp): string {
  const stdin = interp.service(Channels).get('stdin');
  stdin.makeBinary();
  return stdin.read(MAX_INPUT_BYTES + 1);
}

function unlock(interp: Interp, name: string, contents: string): Held[] {
  for (let tries = 1; ; tries++) {
    const password = askPassword(interp, `${tries > 1 ? 'Wrong password. ' : ''}Password for ${name}: `);
    try {
      const found = contentsOfBytes(contents, 'file', password);
      const wrong = found.find(({ failure }) => failure?.code === 'KEY BAD_PASSWORD');
      if (wrong) throw wrong.failure;
      return found;
    } catch (error) {
      const isWrong = error instanceof PkiError && error.code === 'KEY BAD_PASSWORD';
      if (!isWrong || tries === PASSWORD_TRIES || !hasTerminal()) throw error;
    }
  }
}

/** A path of `-` is standard input. Asks for a password if one is needed; an empty one leaves what is locked as it is. */
export function describeFile(interp: Interp, path: string): Description[] {
  const vocabulary = vocabularyOf(interp);
  try {
    const contents = path === '-' ? readStandardInput(interp) : readInputFile(path);
    const found = contentsOfBytes(contents, 'file', '');
    const isLocked = found.some(({ failure }) => failure?.code === 'KEY NEEDS_PASSWORD');
    return describeBundle(isLocked ? unlock(interp, path, contents) : found, vocabulary);
  } catch (error) {
    throw error instanceof PkiError ? new TclError(error.message) : error;
  }
}

function pemLines(text: string, vocabulary: Vocabulary): Line[][] {
  return [...findPemBlocks(text)].map(({ label, body }) => {
    const { headers, data } = decodePemBody(body);
    const lines = headers.has('DEK-INFO') ? [line('encrypted', 'quiet')] : treeLines(data, vocabulary);
    return [line(label, 'title'), ...lines];
  });
}

/** DER, or text with PEM in it. Unlike a certificate's, this DER may start with any tag. */
function sourceOf(data: Value): Buffer | string {
  const contents = recognize(data);
  if (contents && (looksLikeJwk(str(data)) || contents.some(({ fields, index }) => fields || index !== undefined))) {
    const items = contents.filter(({ isMerged, kind }) => !isMerged || kind === 'certificate').map(({ item }) => item);
    return items.length > 1 ? exportItems(items, 'pem', '') : asBytes(exportItems(items, 'der', ''));
  }
  const text = str(data);
  if (!looksLikeDer(text) && plainText(text).includes('-----BEGIN ')) return plainText(text);
  if (/[^\t\n\r -~]/.test(text)) return asBytes(data);
  const digits = text.replace(/[\s:]/g, '');
  const isHex = /^[\da-f]+$/i.test(digits) && digits.length % 2 === 0;
  return isHex ? Buffer.from(digits, 'hex') : unwrap(text, 'DER value', 'argument');
}

export function showAsn1(interp: Interp, data: Value): Value {
  const vocabulary = vocabularyOf(interp);
  const source = sourceOf(data);
  return new Report(
    typeof source === 'string' ? paragraphs(pemLines(source, vocabulary)) : treeLines(source, vocabulary),
  );
}
