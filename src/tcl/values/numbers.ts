import { TclError } from '../errors';
import { scientific } from './float-format';
import { str, TclObject, type Value } from './value';

/** Boxed, so that 2.0 stays apart from 2. */
export class TclDouble extends TclObject {
  constructor(readonly value: number) {
    super();
  }

  override isEmpty(): boolean {
    return false;
  }

  override toString(): string {
    return formatDouble(this.value);
  }
}

export type Integer = number | bigint;
export type Numeric = Integer | TclDouble;

/** What `tcl_precision` sets, for the whole process as in Tcl. 0 means the fewest digits that read back the same. */
export const doubleFormat = { precision: 0 };

/** Lays a double out as Tcl does. */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? 'Inf' : '-Inf';
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (doubleFormat.precision > 0) return formatRounded(value, doubleFormat.precision);
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e17) return value.toExponential();
  return Number.isInteger(value) ? `${value}.0` : `${value}`;
}

function formatRounded(value: number, precision: number): string {
  const [mantissa, power] = scientific(Math.abs(value), precision - 1, false).split('e');
  const digits = mantissa.replace('.', '').replace(/0+$/, '');
  const exponent = Number(power);
  const sign = value < 0 ? '-' : '';
  if (exponent < -4 || exponent > 16) {
    return `${sign}${digits.replace(/^.(?=.)/, '$&.')}e${power}`;
  }
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`;
  return `${sign}${digits.slice(0, exponent + 1).padEnd(exponent + 1, '0')}.${digits.slice(exponent + 1) || '0'}`;
}

/** The value form of an integer: a number where that is exact. */
export function fromBigInt(value: bigint): Integer {
  return value >= -9007199254740991n && value <= 9007199254740991n ? Number(value) : value;
}

const INTEGER = /^[ \t-\r]*([+-]?)(?:(0x[\da-f]+|0b[01]+|0o[0-7]+|[1-9]\d*)|(0[0-7]*))[ \t-\r]*$/i;
const SHORT_HEX = /^0x[\da-fA-F]{1,13}$/;
const DECIMAL = /^[ \t-\r]*[+-]?(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)[ \t-\r]*$/i;
const NOT_FINITE = /^[ \t-\r]*([+-]?)(?:(inf(?:inity)?)|nan(?:\([\da-f \t-\r]{1,13}\))?)[ \t-\r]*$/i;
const BAD_OCTAL = /^[ \t-\r]*[+-]?0(?:o\d*|\d+)[ \t-\r]*$/i;

/** The number that a value spells, or undefined. */
export function toNumber(value: Value): Numeric | undefined {
  if (typeof value === 'string') return parseNumber(value);
  if (typeof value !== 'object' || value instanceof TclDouble) return value;
  return parseNumber(value.toString());
}

function parseNumber(text: string): Numeric | undefined {
  const first = text.charCodeAt(0);
  if (first > 0x39) return (first | 0x20) === 0x69 || (first | 0x20) === 0x6e ? parseNotFinite(text) : undefined;
  if (text.length === 0) return undefined;
  const plain = parsePlainDigits(text, first === 0x2d ? 1 : 0);
  if (plain >= 0) return first === 0x2d ? 0 - plain : plain;
  if (SHORT_HEX.test(text)) return Number(text);
  const integer = INTEGER.exec(text);
  if (integer) {
    const digits = integer[2] ?? `0o${integer[3]}`;
    const size = digits.length < 15 ? Number(digits) : fromBigInt(BigInt(digits));
    return integer[1] === '-' && size !== 0 ? -size : size;
  }
  return DECIMAL.test(text) ? new TclDouble(Number(text)) : parseNotFinite(text);
}

/** The commonest spelling, without a pattern match; -1 for any other. */
function parsePlainDigits(text: string, start: number): number {
  const { length } = text;
  if (length === start || length > 15 || (length > start + 1 && text.charCodeAt(start) === 0x30)) return -1;
  let result = 0;
  for (let i = start; i < length; i++) {
    const digit = text.charCodeAt(i) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    result = result * 10 + digit;
  }
  return result;
}

function parseNotFinite(text: string): TclDouble | undefined {
  const match = NOT_FINITE.exec(text);
  if (!match) return undefined;
  return new TclDouble(match[2] ? (match[1] === '-' ? -Infinity : Infinity) : Number.NaN);
}

/** For text that is no number: is that only because of an 8 or 9 after a leading zero? */
export function looksLikeBadOctal(text: string): boolean {
  return BAD_OCTAL.test(text);
}

/** The error for a value that is not the `kind` of number wanted. */
export function notANumber(kind: string, value: Value, code = 'NUMBER'): TclError {
  const text = str(value);
  const hint = kind !== 'integer' && /^[ \t-\r]*[+-]?0\d*[89]/.test(text) ? ' (looks like invalid octal number)' : '';
  return new TclError(`expected ${kind} but got "${text.slice(0, 50)}"${hint}`, ['TCL', 'VALUE', code]);
}

export function integerTooLarge(): TclError {
  const message = 'integer value too large to represent';
  return new TclError(message, ['ARITH', 'IOVERFLOW', message]);
}

/** An integer of any size. */
export function asInteger(value: Value): Integer {
  if (typeof value === 'number') return value;
  const number = toNumber(value);
  if (number === undefined || number instanceof TclDouble) throw notANumber('integer', value, 'INTEGER');
  return number;
}

export function asBigInt(value: Value): bigint {
  return BigInt(asInteger(value));
}

/** A count or size. As in Tcl, it may be anything that fits 32 bits, signed or not. */
export function asInt(value: Value): number {
  const integer = asInteger(value);
  if (typeof integer === 'bigint' || Math.abs(integer) > 0xffffffff) throw integerTooLarge();
  return integer | 0;
}

/** An integer that fits 64 bits, signed or not, read as signed. */
export function asWide(value: Value): Integer {
  const integer = asInteger(value);
  if (typeof integer === 'number') return integer;
  if (integer >= 2n ** 64n || integer <= -(2n ** 64n)) throw integerTooLarge();
  return fromBigInt(BigInt.asIntN(64, integer));
}

export function asDouble(value: Value): number {
  const number = toNumber(value);
  if (number === undefined) throw notANumber('floating-point number', value);
  if (!(number instanceof TclDouble)) return Number(number);
  if (Number.isNaN(number.value)) {
    throw new TclError('floating point value is Not a Number', ['TCL', 'VALUE', 'DOUBLE', 'NAN']);
  }
  return number.value;
}

const TRUE_WORD = /^(?:t(?:r(?:ue?)?)?|y(?:es?)?|on)$/i;
const FALSE_WORD = /^(?:f(?:a(?:l(?:se?)?)?)?|no?|off?)$/i;

/** The meaning of true, false, yes, no, on, off or an abbreviation of one; otherwise undefined. */
export function parseBooleanWord(text: string): boolean | undefined {
  if (TRUE_WORD.test(text)) return true;
  return FALSE_WORD.test(text) ? false : undefined;
}

export function asBoolean(value: Value): boolean {
  if (typeof value === 'number') return value !== 0;
  if (value === '1' || value === '0') return value === '1';
  const word = typeof value === 'bigint' ? true : parseBooleanWord(str(value));
  if (word !== undefined) return word;
  const number = toNumber(value);
  if (number === undefined) throw notANumber('boolean value', value);
  return asDouble(number) !== 0;
}
