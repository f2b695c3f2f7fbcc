/** The numeric fields of `binary format` and `binary scan`. */

import { asDouble, asWide, fromBigInt, notANumber, TclDouble, toNumber } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';

export interface NumberType {
  readonly size: number;
  readonly isLittleEndian: boolean;
  readonly isFloat: boolean;
}

const scratch = new DataView(new ArrayBuffer(8));
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** Three letters name a type in little-endian, big-endian and the machine's order. */
function family(letters: string, size: number, isFloat: boolean): [string, NumberType][] {
  return [true, false, IS_LITTLE_ENDIAN].map((isLittleEndian, i) => [letters[i], { size, isLittleEndian, isFloat }]);
}

const BY_LETTER = new Map([
  ...family('ccc', 1, false),
  ...family('sSt', 2, false),
  ...family('iIn', 4, false),
  ...family('wWm', 8, false),
  ...family('rRf', 4, true),
  ...family('qQd', 8, true),
]);

/** By the code of their letter. */
export const NUMBER_TYPES: readonly (NumberType | undefined)[] = Array.from({ length: 128 }, (_, code) =>
  BY_LETTER.get(String.fromCharCode(code)),
);

const MAX_FLOAT = 3.4028234663852886e38;
const QUIET_NAN = 0x7ff8n << 48n;
const NAN_PAYLOAD = (1n << 51n) - 1n;

/** The number whose bytes start at `offset`. */
export function readNumber(data: string, offset: number, type: NumberType, isUnsigned: boolean): Value {
  const { size, isLittleEndian, isFloat } = type;
  let bits = 0;
  for (let index = 0; index < size; index++) {
    const byte = data.charCodeAt(offset + (isLittleEndian ? size - 1 - index : index)) & 0xff;
    if (size === 8 || isFloat) scratch.setUint8(index, byte);
    else bits = (bits << 8) | byte;
  }
  if (isFloat) return spelledDouble(size === 4 ? scratch.getFloat32(0) : scratch.getFloat64(0));
  if (size === 8) return fromBigInt(isUnsigned ? scratch.getBigUint64(0) : scratch.getBigInt64(0));
  return isUnsigned ? bits >>> 0 : (bits << (32 - 8 * size)) >> (32 - 8 * size);
}

/** A NaN shows its sign and payload, so that it can be written back as it was. */
function spelledDouble(double: number): Value {
  if (!Number.isNaN(double)) return new TclDouble(double);
  scratch.setFloat64(0, double);
  const bits = scratch.getBigInt64(0);
  return `${bits < 0 ? '-' : ''}NaN${bits & NAN_PAYLOAD ? `(${(bits & NAN_PAYLOAD).toString(16)})` : ''}`;
}

function parseNaN(text: string): number {
  const payload = BigInt(`0x0${/\((.*)\)/s.exec(text)?.[1].replace(/\s/g, '') ?? ''}`) & NAN_PAYLOAD;
  scratch.setBigUint64(0, (text.includes('-') ? 1n << 63n : 0n) | QUIET_NAN | payload);
  return scratch.getFloat64(0);
}

/** Writes the low bytes of an integer, or the nearest float. */
export function writeNumber(bytes: Uint8Array, offset: number, type: NumberType, value: Value): void {
  const { size, isLittleEndian, isFloat } = type;
  const number = toNumber(value);
  if (isFloat) {
    const double = number instanceof TclDouble && Number.isNaN(number.value) ? parseNaN(str(value)) : asDouble(value);
    if (size === 8) scratch.setFloat64(0, double, true);
    else scratch.setFloat32(0, Math.abs(double) > MAX_FLOAT ? Math.sign(double) * MAX_FLOAT : double, true);
  } else if (number === undefined || number instanceof TclDouble) throw notANumber('integer', value);
  else if (typeof number === 'number' && size < 8) scratch.setInt32(0, number, true);
  else scratch.setBigInt64(0, BigInt(asWide(number)), true);
  for (let index = 0; index < size; index++) {
    bytes[offset + (isLittleEndian ? index : size - 1 - index)] = scratch.getUint8(index);
  }
}
