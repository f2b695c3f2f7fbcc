import { PkiError } from '../errors';

/** An object identifier in dotted form, such as `2.5.4.3`. */
export type Oid = string;

/** Far above any real identifier; it bounds the arithmetic that one arc can cause. */
const MAX_OID_BYTES = 1024;

/** Below this, seven more bits still fit a double. Arcs such as `2.25.<uuid>` go on as BigInt. */
const MAX_SMALL_ARC = 2 ** 45;

const DOTTED = /^(?:[01]\.[1-3]?\d|2\.(?:0|[1-9]\d*))(?:\.(?:0|[1-9]\d*))*$/;

export function isOid(text: string): boolean {
  return text.length <= MAX_OID_BYTES && DOTTED.test(text);
}

/** The same few identifiers come again and again. Each is kept in a place that its bytes give, until another takes it. */
const lately = new Array<{ readonly bytes: Uint8Array; readonly oid: Oid } | undefined>(1021).fill(undefined);

/** As `decodeOid`, for a stretch of some bytes. */
export function decodeOidAt(source: Buffer, start: number, end: number): Oid {
  let place = 0;
  for (let at = start; at < end; at++) place = (place * 131 + source[at]) % lately.length;
  const known = lately[place];
  if (known?.bytes.length === end - start) {
    let at = start;
    while (at < end && source[at] === known.bytes[at - start]) at++;
    if (at === end) return known.oid;
  }
  const contents = source.subarray(start, end);
  const oid = decodeOid(contents);
  lately[place] = { bytes: new Uint8Array(contents), oid };
  return oid;
}

/** Decodes the contents of an OBJECT IDENTIFIER (X.690 8.19). */
export function decodeOid(contents: Buffer): Oid {
  if (contents.length === 0 || contents.length > MAX_OID_BYTES || contents[contents.length - 1] >= 0x80) {
    throw new PkiError('DER MALFORMED', 'an OBJECT IDENTIFIER is empty, unfinished or too long');
  }
  let oid = '';
  let arc: number | bigint = 0;
  for (const byte of contents) {
    if (arc === 0 && byte === 0x80) throw new PkiError('DER MALFORMED', 'an OBJECT IDENTIFIER has a padded number');
    const bits = byte & 0x7f;
    arc = typeof arc === 'number' && arc < MAX_SMALL_ARC ? arc * 128 + bits : BigInt(arc) * 128n + BigInt(bits);
    if (byte < 0x80) {
      oid = oid === '' ? splitFirstArcs(arc) : `${oid}.${arc}`;
      arc = 0;
    }
  }
  return oid;
}

/** The first two arcs share one number: 40 * first + second. */
function splitFirstArcs(joined: number | bigint): string {
  return joined < 80 ? `${Math.floor(Number(joined) / 40)}.${Number(joined) % 40}` : `2.${BigInt(joined) - 80n}`;
}

const encodings = new Map<Oid, Buffer>();

/** The caller must not change the bytes. */
export function encodeOid(oid: Oid): Buffer {
  const known = encodings.get(oid);
  if (known) return known;
  if (!isOid(oid)) throw new PkiError('OID INVALID', `"${oid}" is not an object identifier such as 2.5.4.3`);
  const [first, second, ...rest] = oid.split('.').map(BigInt);
  const bytes = Buffer.from([first * 40n + second, ...rest].flatMap(base128));
  if (encodings.size < lately.length) encodings.set(oid, bytes);
  return bytes;
}

function base128(arc: bigint): number[] {
  const bytes = [Number(arc & 0x7fn)];
  for (let rest = arc >> 7n; rest > 0n; rest >>= 7n) bytes.unshift(Number(rest & 0x7fn) | 0x80);
  return bytes;
}
