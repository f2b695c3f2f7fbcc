import { bitLength } from '#engine/integers';
import type { CommandSpec, NativePackage } from '#tcl/declaration';
import { asList, list } from '#tcl/values/list';
import { asBoolean } from '#tcl/values/numbers';
import { flag, str, type Value } from '#tcl/values/value';
import { exportCommands } from '../common/exports';
import {
  asCount,
  checkBitLength,
  compare,
  divisor,
  hasBit,
  modulo,
  power,
  powerModulo,
  randomBits,
  squareRoot,
  withBit,
} from './arithmetic';
import { asRadix, parseInteger } from './radix';
import { ATOM_BITS, ATOM_MASK, asBignum, bignum, HEADER_LENGTH, magnitude } from './value';

const NAMESPACE = '::math::bignum';

/** Here a `bigint` of any size stands for a bignum, and a boolean for 1 or 0. */
type Result = Value | boolean;

function toValue(result: Result): Value {
  if (typeof result === 'bigint') return bignum(result);
  return typeof result === 'boolean' ? flag(result) : result;
}

const literal = (integer: number): string => `\\\n    [${NAMESPACE}::fromstr ${integer}]`;

/** `sample` is the arguments for the example. */
function command(
  name: string,
  usage: string,
  sample: string,
  summary: string,
  run: (...args: Value[]) => Result,
): CommandSpec {
  const fullName = `${NAMESPACE}::${name}`;
  return {
    name: fullName,
    usage,
    summary,
    example: `${fullName} ${sample}`.trim(),
    run: (args) => toValue(run(...args)),
  };
}

/** A command whose arguments are all bignums. */
function operation(name: string, usage: string, summary: string, run: (...operands: bigint[]) => Result): CommandSpec {
  const sample = [12, 5, 7].slice(0, usage.split(' ').length).map(literal).join(' ');
  return command(name, usage, sample, summary, (...args) => run(...args.map(asBignum)));
}

/** A command that changes the bignum in a variable. */
function update(name: string, usage: string, summary: string, run: (z: bigint, arg: Value) => bigint): CommandSpec {
  return {
    name: `${NAMESPACE}::${name}`,
    usage,
    summary,
    example: `set z ${literal(12)}\n${NAMESPACE}::${name} z${usage.includes(' ') ? ' 1' : ''}`,
    run: ([variable, arg], interp) => interp.setVar(variable, bignum(run(asBignum(interp.getVar(variable)), arg))),
  };
}

const conversions = [
  command('fromstr', 'str ?base?', 'ff 16', 'Makes a bignum from its digits.', (text, radix = 0) =>
    parseInteger(str(text), radix),
  ),
  command('tostr', 'z ?base?', `${literal(255)} 16`, 'Writes the digits of a bignum.', (z, radix = 10) =>
    asBignum(z).toString(asRadix(radix)),
  ),
];

const tests = [
  operation('sign', 'bignum', 'Gives 1 for a negative number, and otherwise 0.', (z) => z < 0n),
  operation('iszero', 'z', 'Tells whether a number is zero.', (z) => z === 0n),
  operation('isodd', 'n', 'Tells whether a number is odd.', (n) => (n & 1n) === 1n),
  operation('iseven', 'n', 'Tells whether a number is even.', (n) => (n & 1n) === 0n),
  operation('cmp', 'a b', 'Gives -1, 0 or 1 as a is below, at or above b.', compare),
  operation('lt', 'a b', 'Tells whether a < b.', (a, b) => a < b),
  operation('le', 'a b', 'Tells whether a <= b.', (a, b) => a <= b),
  operation('gt', 'a b', 'Tells whether a > b.', (a, b) => a > b),
  operation('ge', 'a b', 'Tells whether a >= b.', (a, b) => a >= b),
  operation('eq', 'a b', 'Tells whether a equals b.', (a, b) => a === b),
  operation('ne', 'a b', 'Tells whether a differs from b.', (a, b) => a !== b),
];

const arithmetic = [
  operation('abs', 'n', 'Gives the absolute value.', magnitude),
  operation('add', 'a b', 'Gives the sum.', (a, b) => a + b),
  operation('sub', 'a b', 'Gives the difference.', (a, b) => a - b),
  operation('mul', 'a b', 'Gives the product.', (a, b) => a * b),
  operation('div', 'n d', 'Gives the quotient, rounded towards zero.', (n, d) => n / divisor(d)),
  operation('rem', 'n d', 'Gives the remainder, which has the sign of n.', (n, d) => n % divisor(d)),
  operation('divqr', 'n d', 'Lists the quotient and the remainder.', (n, d) =>
    list([bignum(n / divisor(d)), bignum(n % d)]),
  ),
  operation('mod', 'n m', 'Gives n modulo m, which has the sign of m.', modulo),
  operation('pow', 'b e', 'Gives b to the power e.', power),
  operation('powm', 'b e m', 'Gives b to the power e, modulo m.', powerModulo),
  operation('sqrt', 'n', 'Gives the square root, rounded down.', squareRoot),
  command('rand', 'bits', '64', 'Gives a random number of at most so many bits.', (bits) => randomBits(asCount(bits))),
];

const bitwise = [
  operation('bits', 'z', 'Counts the bits of the absolute value.', bitLength),
  operation('bitand', 'a b', 'Gives the AND of the absolute values.', (a, b) => magnitude(a) & magnitude(b)),
  operation('bitor', 'a b', 'Gives the OR of the absolute values.', (a, b) => magnitude(a) | magnitude(b)),
  operation('bitxor', 'a b', 'Gives the XOR of the absolute values.', (a, b) => magnitude(a) ^ magnitude(b)),
  command(
    'lshift',
    'z n',
    `${literal(12)} 2`,
    'Multiplies by 2^n.',
    (z, n) => asBignum(z) << BigInt(checkBitLength(asCount(n))),
  ),
  command(
    'rshift',
    'z n',
    `${literal(12)} 2`,
    'Divides by 2^n, rounding down.',
    (z, n) => asBignum(z) >> BigInt(asCount(n)),
  ),
  command('testbit', 'z n', `${literal(12)} 2`, 'Tells whether bit n is set.', (z, n) =>
    hasBit(asBignum(z), asCount(n)),
  ),
  update('setbit', 'bignumvar n', 'Sets bit n in a variable.', (z, n) => withBit(z, asCount(n), true)),
  update('clearbit', 'bignumvar n', 'Clears bit n in a variable.', (z, n) => withBit(z, asCount(n), false)),
];

/** tcllib exports these, though its manual leaves them out. */
const undocumented = [
  command('zero', '', '', 'Gives zero.', () => 0n),
  command('atoms', 'bignum', literal(12), 'Counts the atoms.', (z) => asList(z).length - HEADER_LENGTH),
  command(
    'atom',
    'bignum i',
    `${literal(12)} 0`,
    'Gives one atom.',
    (z, i) => asList(z).items()[asCount(i) + HEADER_LENGTH] ?? '',
  ),
  operation('abscmp', 'a b', 'Compares the absolute values.', (a, b) => compare(magnitude(a), magnitude(b))),
  update('setsign', 'bignumvar sign', 'Sets the sign in a variable: 1 for negative.', (z, isNegative) =>
    asBoolean(isNegative) ? -magnitude(z) : magnitude(z),
  ),
  update('normalize', 'bignumvar', 'Drops the leading zero atoms in a variable.', (z) => z),
].map((spec) => ({ ...spec, hidden: true }));

export const mathBignum: NativePackage = {
  commands: [...conversions, ...tests, ...arithmetic, ...bitwise, ...undocumented],
  setup(interp) {
    exportCommands(interp, NAMESPACE, '*');
    interp.setVar(`${NAMESPACE}::atombits`, ATOM_BITS);
    interp.setVar(`${NAMESPACE}::atombase`, ATOM_MASK + 1);
    interp.setVar(`${NAMESPACE}::atommask`, ATOM_MASK);
  },
};
