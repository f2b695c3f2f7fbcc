import { asBuffer, type Encoding } from './encoding';

/** What Tcl reads as one character: UTF-8 (RFC 3629 4), and two forms of its own. */
const SEQUENCE_FORMS = [
  /\xc0\x80/, // NUL
  /[\xc2-\xdf][\x80-\xbf]/,
  /(?:\xe0[\xa0-\xbf]|[\xe1-\xef][\x80-\xbf])[\x80-\xbf]/, // also a surrogate on its own
  /(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/,
];
const SEQUENCE_OR_STRAY = new RegExp(`${SEQUENCE_FORMS.map((form) => form.source).join('|')}|[\\x80-\\xff]`, 'g');
const LONE_SURROGATE = /(\p{Surrogate})/u;
const NUL_OR_SURROGATE = /([\0\ud800-\udfff])/;

/** A byte that is part of no sequence stands for itself, or for what `readStray` makes of it. */
export function decodeUtf8(bytes: Uint8Array, readStray = (byte: string): string => byte): string {
  const buffer = asBuffer(bytes);
  const text = buffer.toString('utf8');
  if (!text.includes('\ufffd')) return text;
  const decode = (found: string): string => (found.length > 1 ? decodeSequence(found) : readStray(found));
  return buffer.toString('latin1').replace(SEQUENCE_OR_STRAY, decode);
}

function decodeSequence(sequence: string): string {
  let code = sequence.charCodeAt(0) & (0x7f >> sequence.length);
  for (let i = 1; i < sequence.length; i++) code = (code << 6) | (sequence.charCodeAt(i) & 0x3f);
  return String.fromCodePoint(code);
}

/** UTF-8, but for the characters that `irregular` captures, which Node would write otherwise. */
function encodeUtf8(text: string, irregular: RegExp): Buffer {
  if (!irregular.test(text)) return Buffer.from(text);
  const pieces = text.split(irregular);
  return Buffer.concat(pieces.map((piece, i) => (i % 2 ? encodeIrregular(piece.charCodeAt(0)) : Buffer.from(piece))));
}

function encodeIrregular(code: number): Buffer {
  return Buffer.from(code === 0 ? [0xc0, 0x80] : [0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f)]);
}

function wholeUtf8Length(bytes: Uint8Array): number {
  const { length } = bytes;
  for (let back = 1; back <= Math.min(3, length); back++) {
    const byte = bytes[length - back];
    if (byte >= 0x80 && byte < 0xc0) continue;
    const needed = byte < 0x80 || byte > 0xf4 ? 1 : Math.clz32(~byte << 24);
    return needed > back ? length - back : length;
  }
  return length;
}

export const utf8: Encoding = {
  name: 'utf-8',
  encode: (text) => encodeUtf8(text, LONE_SURROGATE),
  decode: decodeUtf8,
  wholeLength: wholeUtf8Length,
};

/** The form in which tclsh holds strings. */
export const identity: Encoding = {
  ...utf8,
  name: 'identity',
  encode: (text) => encodeUtf8(text, NUL_OR_SURROGATE),
};

export const utf16: Encoding = {
  name: 'unicode',
  encode: (text) => Buffer.from(text, 'utf16le'),
  decode: (bytes) => asBuffer(bytes).toString('utf16le'),
  wholeLength: (bytes) => bytes.length - (bytes.length % 2),
};

export const latin1: Encoding = {
  name: 'iso8859-1',
  encode: (text) => Buffer.from(text.replace(/[^\0-\xff]/g, '?'), 'latin1'),
  decode: (bytes) => asBuffer(bytes).toString('latin1'),
  wholeLength: (bytes) => bytes.length,
};

export const ascii: Encoding = {
  ...latin1,
  name: 'ascii',
  encode: (text) => Buffer.from(text.replace(/[^\0-\x7f]/g, '?'), 'latin1'),
};
