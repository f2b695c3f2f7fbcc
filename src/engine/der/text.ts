import { isUtf8 } from 'node:buffer';
import { PkiError } from '../errors';
import { Tag } from './tags';

/** Decodes the contents of a character string; undefined if `tag` is not a string type. */
export function decodeText(tag: number, contents: Buffer): string | undefined {
  switch (tag) {
    case Tag.UTF8String:
      // Reading mislabelled bytes as Latin-1 keeps different names different; U+FFFD would not.
      return contents.toString(isUtf8(contents) ? 'utf8' : 'latin1');
    case Tag.PrintableString:
    case Tag.IA5String:
    case Tag.NumericString:
    case Tag.VisibleString:
    case Tag.GeneralString:
      // Alphabets are not enforced: issued certificates have "*", "@" and "&" in a PrintableString.
      return contents.toString('latin1');
    case Tag.T61String:
      return decodeT61(contents.toString('latin1'));
    case Tag.BMPString:
      return decodeWide(contents, 2);
    case Tag.UniversalString:
      return decodeWide(contents, 4);
    default:
      return undefined;
  }
}

function decodeWide(contents: Buffer, width: 2 | 4): string {
  if (contents.length % width !== 0) throw new PkiError('DER MALFORMED', 'a string ends in the middle of a character');
  let text = '';
  for (let offset = 0; offset < contents.length; offset += width) {
    const codePoint = contents.readUIntBE(offset, width);
    if (codePoint > 0x10ffff) throw new PkiError('DER MALFORMED', 'a string has a character beyond Unicode');
    text += String.fromCodePoint(codePoint);
  }
  return text;
}

/** The combining marks for T.61's accent bytes, 0xC1 to 0xCF, which come before their letter. */
const T61_ACCENTS = '\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0327\u0332\u030b\u0328\u030c';
/** T.61's letters at 0xE0 to 0xFF. */
const T61_LETTERS = '\u2126ÆÐªĦ?ĲĿŁØŒºÞŦŊŉĸæđðħıĳŀłøœßþŧŋ?';
const T61_ACCENTED = /[\xc1-\xcf].?/gs;

/**
 * Nearly every T61String really holds Latin-1, and OpenSSL reads them all so. It is taken as T.61
 * only when it has accent bytes and each of them makes a real letter with the byte after it.
 */
function decodeT61(bytes: string): string {
  const accented = bytes.match(T61_ACCENTED);
  if (!accented?.every((pair) => pair.length === 2 && applyAccent(pair).normalize().length === 1)) return bytes;
  return bytes
    .replace(T61_ACCENTED, applyAccent)
    .replace(/[\xe0-\xff]/g, (byte) => T61_LETTERS[byte.charCodeAt(0) - 0xe0]);
}

function applyAccent(pair: string): string {
  return pair[1] + T61_ACCENTS[pair.charCodeAt(0) - 0xc1];
}

/** Whether a PrintableString can hold this (X.680 41.4). */
export function isPrintable(text: string): boolean {
  return /^[A-Za-z0-9 '()+,\-./:=?]*$/.test(text);
}

/** Whether an IA5String can hold this. */
export function isAscii(text: string): boolean {
  return /^[\x00-\x7f]*$/.test(text);
}
