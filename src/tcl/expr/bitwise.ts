import { TclError } from '../errors';
import { fromBigInt, type Integer } from '../values/numbers';
import type { Value } from '../values/value';
import { integerOperand, subtract } from './arithmetic';

const WORD = 2 ** 32;
const POWERS_OF_TWO = Array.from({ length: 64 }, (_, exponent) => 2 ** exponent);

/** JavaScript's bitwise operators see 32 bits, so a wider number is taken in two halves. */
function highWord(value: number): number {
  return Math.floor(value / WORD);
}

function joinWords(high: number, low: number): Integer {
  const value = high * WORD + (low >>> 0);
  return value < -Number.MAX_SAFE_INTEGER ? BigInt(value) : value;
}

function areUnsignedWords(left: number, right: number): boolean {
  return left >>> 0 === left && right >>> 0 === right;
}

export function bitAnd(left: Value, right: Value): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    return right >>> 0 === right ? (left & right) >>> 0 : joinWords(highWord(left) & highWord(right), left & right);
  }
  const [a, b] = [integerOperand(left, '&'), integerOperand(right, '&')];
  return typeof a === 'number' && typeof b === 'number' ? bitAnd(a, b) : fromBigInt(BigInt(a) & BigInt(b));
}

export function bitOr(left: Value, right: Value): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    if (areUnsignedWords(left, right)) return (left | right) >>> 0;
    return (left | 0) === left && (right | 0) === right
      ? left | right
      : joinWords(highWord(left) | highWord(right), left | right);
  }
  const [a, b] = [integerOperand(left, '|'), integerOperand(right, '|')];
  return typeof a === 'number' && typeof b === 'number' ? bitOr(a, b) : fromBigInt(BigInt(a) | BigInt(b));
}

export function bitXor(left: Value, right: Value): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    if (areUnsignedWords(left, right)) return (left ^ right) >>> 0;
    return (left | 0) === left && (right | 0) === right
      ? left ^ right
      : joinWords(highWord(left) ^ highWord(right), left ^ right);
  }
  const [a, b] = [integerOperand(left, '^'), integerOperand(right, '^')];
  return typeof a === 'number' && typeof b === 'number' ? bitXor(a, b) : fromBigInt(BigInt(a) ^ BigInt(b));
}

export function bitNot(value: Value): Value {
  return subtract(-1, integerOperand(value, '~'));
}

export function shiftLeft(left: Value, right: Value): Integer {
  if (typeof left === 'number' && typeof right === 'number' && right >= 0 && right < 64) {
    const shifted = left * POWERS_OF_TWO[right];
    if (Math.abs(shifted) <= Number.MAX_SAFE_INTEGER) return shifted;
  }
  const [value, count] = shiftOperands(left, right, '<<');
  if (value === 0) return 0;
  if (count >= 2 ** 30) throw new TclError('integer value too large to represent');
  return fromBigInt(BigInt(value) << BigInt(count));
}

export function shiftRight(left: Value, right: Value): Integer {
  if (typeof left === 'number' && typeof right === 'number' && right >= 0 && right < 64) {
    return (left | 0) === left && right < 32 ? left >> right : Math.floor(left / POWERS_OF_TWO[right]);
  }
  const [value, count] = shiftOperands(left, right, '>>');
  return fromBigInt(BigInt(value) >> BigInt(count));
}

function shiftOperands(left: Value, right: Value, operator: string): [Integer, Integer] {
  const [value, count] = [integerOperand(left, operator), integerOperand(right, operator)];
  if (count < 0) throw new TclError('negative shift argument');
  return [value, count];
}
