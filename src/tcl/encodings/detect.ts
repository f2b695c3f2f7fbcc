import { findEncoding } from './index';
import { decodeUtf8 } from './unicode';

/** Text that an editor saved: UTF-16, or else UTF-8 in which any other byte is read as Windows-1252. */
export function decodeByContent(bytes: Buffer): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows in the zero half of each of its first characters, which are ASCII.
  const halves = bytes.length >= 4 ? Array.from(bytes.subarray(0, 4), Math.sign).join('') : '';
  if ((first === 0xff && second === 0xfe) || halves === '1010') return bytes.toString('utf16le');
  if ((first === 0xfe && second === 0xff) || halves === '0101') {
    const whole = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return whole.swap16().toString('utf16le');
  }
  return decodeUtf8(bytes, (byte) => findEncoding('cp1252').decode(Buffer.from(byte, 'latin1')));
}
