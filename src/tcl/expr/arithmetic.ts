import { TclError } from '../errors';
import { fromBigInt, type Integer, looksLikeBadOctal, type Numeric, TclDouble, toNumber } from '../values/numbers';
import { str, type Value } from '../values/value';

// Each operator starts with the cases that need no conversion, kept short so that V8 inlines them.

const MAX = Number.MAX_SAFE_INTEGER;

function arithmeticError(kind: string, message: string, detail = message): TclError {
  return new TclError(message, ['ARITH', kind, detail]);
}

export function domainError(): TclError {
  return arithmeticError('DOMAIN', 'domain error: argument not in valid range');
}

function badOperand(value: Value, operator: string): TclError {
  const number = toNumber(value);
  let kind = 'non-numeric string';
  if (number instanceof TclDouble) kind = `${Number.isNaN(number.value) ? 'non-numeric ' : ''}floating-point value`;
  else if (str(value) === '') kind = 'empty string';
  else if (looksLikeBadOctal(str(value))) kind = 'invalid octal number';
  return arithmeticError('DOMAIN', `can't use ${kind} as operand of "${operator}"`, kind);
}

export function numericOperand(value: Value, operator: string): Numeric {
  const number = value instanceof TclDouble ? value : toNumber(value);
  if (number === undefined || (number instanceof TclDouble && Number.isNaN(number.value))) {
    throw badOperand(value, operator);
  }
  return number;
}

export function integerOperand(value: Value, operator: string): Integer {
  const number = toNumber(value);
  if (number === undefined || number instanceof TclDouble) throw badOperand(value, operator);
  return number;
}

export function toFloat(number: Numeric): number {
  return number instanceof TclDouble ? number.value : Number(number);
}

export function doubleResult(value: number): TclDouble {
  if (Number.isNaN(value)) throw domainError();
  return new TclDouble(value);
}

/** What `expr` makes of a bare operand: a number in its usual form, or the string as it is. */
export function toResult(value: Value): Value {
  if (typeof value === 'number') return value;
  const number = toNumber(value);
  return number instanceof TclDouble ? doubleResult(number.value) : (number ?? value);
}

/** NaN unless the value is already a small integer or a double. */
function plainFloat(value: Value): number {
  if (typeof value === 'number') return value;
  return value instanceof TclDouble ? value.value : Number.NaN;
}

/** The result of an operation on `plainFloat`s, if it is good and one of them was a double. */
function asDoubleResult(result: number, left: Value, right: Value): TclDouble | undefined {
  return Number.isNaN(result) || (typeof left === 'number' && typeof right === 'number')
    ? undefined
    : new TclDouble(result);
}

export function add(left: Value, right: Value): Numeric {
  if (typeof left === 'number' && typeof right === 'number') {
    const sum = left + right;
    if (sum <= MAX && sum >= -MAX) return sum;
  }
  return (
    asDoubleResult(plainFloat(left) + plainFloat(right), left, right) ??
    addAny(numericOperand(left, '+'), numericOperand(right, '+'))
  );
}

function addAny(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'object' || typeof b === 'object') return doubleResult(toFloat(a) + toFloat(b));
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MAX) return a + b;
  return fromBigInt(BigInt(a) + BigInt(b));
}

export function subtract(left: Value, right: Value): Numeric {
  if (typeof left === 'number' && typeof right === 'number') {
    const difference = left - right;
    if (difference <= MAX && difference >= -MAX) return difference;
  }
  return (
    asDoubleResult(plainFloat(left) - plainFloat(right), left, right) ??
    subtractAny(numericOperand(left, '-'), numericOperand(right, '-'))
  );
}

function subtractAny(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'object' || typeof b === 'object') return doubleResult(toFloat(a) - toFloat(b));
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MAX) return a - b;
  return fromBigInt(BigInt(a) - BigInt(b));
}

export function multiply(left: Value, right: Value): Numeric {
  if (typeof left === 'number' && typeof right === 'number') {
    // Adding zero turns JavaScript's -0 into 0.
    const product = left * right + 0;
    if (product <= MAX && product >= -MAX) return product;
  }
  return (
    asDoubleResult(plainFloat(left) * plainFloat(right), left, right) ??
    multiplyAny(numericOperand(left, '*'), numericOperand(right, '*'))
  );
}

function multiplyAny(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'object' || typeof b === 'object') return doubleResult(toFloat(a) * toFloat(b));
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MAX) return a * b + 0;
  return fromBigInt(BigInt(a) * BigInt(b));
}

/** Integer division rounds down, so a remainder has the sign of the divisor. */
export function divide(left: Value, right: Value): Numeric {
  if (typeof left === 'number' && typeof right === 'number' && right !== 0) return Math.floor(left / right) + 0;
  return (
    asDoubleResult(plainFloat(left) / plainFloat(right), left, right) ??
    divideAny(numericOperand(left, '/'), numericOperand(right, '/'))
  );
}

function divideAny(a: Numeric, b: Numeric): Numeric {
  if (typeof a === 'object' || typeof b === 'object') return doubleResult(toFloat(a) / toFloat(b));
  if (b === 0) throw arithmeticError('DIVZERO', 'divide by zero');
  if (typeof a === 'number' && typeof b === 'number') return divide(a, b);
  const [dividend, divisor] = [BigInt(a), BigInt(b)];
  const wasRoundedUp = dividend < 0n !== divisor < 0n && dividend % divisor !== 0n;
  return fromBigInt(dividend / divisor - (wasRoundedUp ? 1n : 0n));
}

export function remainder(left: Value, right: Value): Integer {
  if (typeof left === 'number' && typeof right === 'number' && left >= 0 && right > 0) {
    // The processor's floating-point remainder is far slower than its division.
    return left - Math.floor(left / right) * right;
  }
  return remainderAny(integerOperand(left, '%'), integerOperand(right, '%'));
}

function remainderAny(a: Integer, b: Integer): Integer {
  if (b === 0) throw arithmeticError('DIVZERO', 'divide by zero');
  if (typeof a === 'number' && typeof b === 'number') {
    const rest = a % b;
    return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest + 0;
  }
  const divisor = BigInt(b);
  const rest = BigInt(a) % divisor;
  return fromBigInt(rest !== 0n && rest < 0n !== divisor < 0n ? rest + divisor : rest);
}

export function power(left: Value, right: Value): Numeric {
  const [base, exponent] = [numericOperand(left, '**'), numericOperand(right, '**')];
  if (toFloat(base) === 0 && toFloat(exponent) < 0) {
    throw arithmeticError('DOMAIN', 'exponentiation of zero by negative power');
  }
  if (typeof base === 'object' || typeof exponent === 'object') {
    return doubleResult(floatPower(toFloat(base), toFloat(exponent)));
  }
  if (exponent === 0 || base === 1) return 1;
  if (exponent === 2) return multiply(base, base);
  if (base === -1) return remainder(exponent, 2) === 0 ? 1 : -1;
  if (exponent < 0 || base === 0) return 0;
  if (exponent >= 2 ** 28) throw new TclError('exponent too large');
  checkBitLength(Math.log2(Math.min(Math.abs(Number(base)), Number.MAX_VALUE)) * Number(exponent));
  return fromBigInt(BigInt(base) ** BigInt(exponent));
}

/** V8 would find out that a number is past its limit only after minutes of multiplying. */
function checkBitLength(bits: number): void {
  if (bits >= 2 ** 30) throw new TclError('integer value too large to represent');
}

/** C's `pow`, which JavaScript departs from for a base of 1 or -1. */
export function floatPower(base: number, exponent: number): number {
  return Math.abs(base) === 1 && !Number.isFinite(exponent) ? 1 : base ** exponent;
}

export function negate(value: Value): Numeric {
  const number = numericOperand(value, '-');
  if (typeof number === 'number') return 0 - number;
  return typeof number === 'bigint' ? -number : new TclDouble(-number.value);
}
