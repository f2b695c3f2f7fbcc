import { TclError } from '../errors';
import { looksLikeBadOctal, toNumber } from './numbers';
import { str, type Value } from './value';

const SUM = /^(end|[ \t-\r]*[+-]?\w+)([+-])([+-]?\w+[ \t-\r]*)$/;

/** The position that `2`, `end`, `end-1` or `1+1` names, given the last one; undefined if malformed. */
export function toIndex(value: Value, last: number): number | undefined {
  if (value === 'end') return last;
  if (typeof value === 'string' && value.length === 5 && value.startsWith('end-')) {
    const digit = value.charCodeAt(4) - 0x30;
    if (digit >= 0 && digit <= 9) return last - digit;
  }
  const plain = toOffset(value);
  if (plain !== undefined) return plain;
  const text = str(value);
  if (text === 'end' || text === 'en' || text === 'e') return last;
  const sum = SUM.exec(text);
  if (!sum) return undefined;
  const base = sum[1] === 'end' ? last : toOffset(sum[1]);
  const offset = toOffset(sum[3]);
  if (base === undefined || offset === undefined) return undefined;
  return sum[2] === '+' ? base + offset : base - offset;
}

function toOffset(value: Value): number | undefined {
  const number = toNumber(value);
  return typeof number === 'number' && Math.abs(number) <= 0xffffffff ? number | 0 : undefined;
}

/** As `toIndex`, failing if malformed. The result may lie outside the list or string. */
export function asIndex(value: Value, last: number): number {
  if (typeof value === 'number' && (value | 0) === value) return value;
  const index = toIndex(value, last);
  if (index !== undefined) return index;
  const text = str(value);
  const hint = looksLikeBadOctal(text.replace(/^end-/, '')) ? ' (looks like invalid octal number)' : '';
  throw new TclError(`bad index "${text}": must be integer?[+-]integer? or end?[+-]integer?${hint}`, [
    'TCL',
    'VALUE',
    'INDEX',
  ]);
}
