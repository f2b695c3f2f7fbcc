/** `binary encode` and `binary decode`. */

import { TclError } from '#tcl/errors';
import { fromBytes, lowBytes } from '#tcl/values/bytes';
import type { Value } from '#tcl/values/value';

function invalid(what: string, text: string, position: number): TclError {
  const message = `invalid ${what} "${text[position]}" at position ${position}`;
  return new TclError(message, ['TCL', 'BINARY', 'DECODE', 'INVALID']);
}

function shortData(): TclError {
  return new TclError('short uuencode data', ['TCL', 'BINARY', 'DECODE', 'SHORT']);
}

function badLineLength(): TclError {
  return new TclError('line length out of range', ['TCL', 'BINARY', 'ENCODE', 'LINE_LENGTH']);
}

function pieces(text: string, length: number): string[] {
  return Array.from({ length: Math.ceil(text.length / length) }, (_, i) => text.slice(i * length, (i + 1) * length));
}

export function decodeHex(text: string, isStrict: boolean): string {
  const fault = text.search(isStrict ? /[^\da-f]/i : /[^\da-f \t-\r]/i);
  if (fault >= 0) throw invalid('hexadecimal digit', text, fault);
  return fromBytes(Buffer.from(text.replace(/[ \t-\r]/g, ''), 'hex'));
}

export function encodeBase64(data: Value, lineLength = 0, lineBreak = '\n'): string {
  if (lineLength < 0) throw badLineLength();
  const text = lowBytes(data).toString('base64');
  return lineLength === 0 ? text : pieces(text, lineLength).join(lineBreak);
}

export function decodeBase64(text: string, isStrict: boolean): string {
  if (isStrict) checkBase64(text);
  // Other characters are passed over, and padding ends the data.
  return fromBytes(Buffer.from(text.replace(/=.*|[^A-Za-z\d+/]/gs, ''), 'base64'));
}

function checkBase64(text: string): void {
  const found = text.search(/[^A-Za-z\d+/]/);
  const end = found < 0 ? text.length : found;
  const padding = end % 4 < 2 ? 0 : 4 - (end % 4);
  let position = end;
  while (position < end + padding && text[position] === '=') position++;
  // tclsh blames the last character that it accepted when the data goes on after its padding, or stops short.
  if (position < text.length)
    throw invalid('base64 character', text, padding && position === end + padding ? position - 1 : position);
  if (end % 4 === 1) throw invalid('base64 character', text, end - 1);
}

const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

function uuDigit(sixBits: number): string {
  return sixBits === 0 ? '`' : String.fromCharCode(0x20 + sixBits);
}

/** Each line is its number of bytes and then base64, both in uuencode's alphabet. */
export function encodeUu(data: Value, lineLength = 61, lineBreak = '\n'): string {
  if (lineLength < 5 || lineLength > 85) throw badLineLength();
  if (/[^\t-\r]|\n./s.test(lineBreak)) {
    throw new TclError('invalid wrapchar; will defeat decoding', ['TCL', 'BINARY', 'ENCODE', 'WRAPCHAR']);
  }
  const encodeLine = (bytes: string): string => {
    const digits = [...encodeBase64(bytes).replace(/=/g, '')].map((digit) => uuDigit(BASE64_DIGITS.indexOf(digit)));
    return uuDigit(bytes.length) + digits.join('') + lineBreak;
  };
  return pieces(fromBytes(lowBytes(data)), ((lineLength - 1) >> 2) * 3)
    .map(encodeLine)
    .join('');
}

export function decodeUu(text: string, isStrict: boolean): string {
  let result = '';
  let position = 0;
  /** The next digit's six bits, or undefined at the end. A line break is allowed only where `mayBreak`. */
  const nextDigit = (mayBreak: boolean): number | undefined => {
    for (; position < text.length; position++) {
      const code = text.charCodeAt(position);
      if (code >= 0x20 && code <= 0x60) return (text.charCodeAt(position++) - 0x20) & 0x3f;
      if (!isStrict || (mayBreak && /[\t-\r]/.test(text[position]))) continue;
      if (text[position] === '\n') throw shortData();
      throw invalid('uuencode character', text, position);
    }
    return undefined;
  };
  for (let length = nextDigit(true); length !== undefined; length = nextDigit(true)) {
    let digits = '';
    while (digits.length < Math.ceil(length / 3) * 4 && position < text.length) {
      // The last group of a line may lack its padding.
      if (digits.length * 6 >= length * 8 && text.charCodeAt(position) < 0x20) break;
      digits += BASE64_DIGITS[nextDigit(false) ?? 0];
    }
    if (isStrict && digits.length * 6 < length * 8) throw shortData();
    result += fromBytes(Buffer.from(digits, 'base64')).slice(0, length);
  }
  return result;
}
