import type { CommandSpec } from '../declaration';
import { TclError } from '../errors';
import { domainError, doubleResult, floatPower, negate } from '../expr/arithmetic';
import { compareNumbers } from '../expr/operators';
import type { Interp } from '../interp';
import {
  asBigInt,
  asBoolean,
  asDouble,
  fromBigInt,
  type Integer,
  integerTooLarge,
  type Numeric,
  notANumber,
  TclDouble,
  toNumber,
} from '../values/numbers';
import { flag, type Value } from '../values/value';

type MathFunction = (...args: Value[]) => Value;

/** Functions have their own words for a wrong argument count. */
function mathFunction(name: string, count: number, run: CommandSpec['run'], most = count): CommandSpec {
  return {
    name: `::tcl::mathfunc::${name}`,
    usage: '?arg ...?',
    summary: `The function ${name} of expr.`,
    hidden: true,
    run(args, interp) {
      if (args.length >= count && args.length <= most) return run(args, interp);
      const fault = args.length < count ? 'not enough' : 'too many';
      const preposition = most > count ? 'to' : 'for';
      throw new TclError(`${fault} arguments ${preposition} math function "${name}"`, ['TCL', 'WRONGARGS']);
    },
  };
}

/** Calls the function itself from compiled code, when the argument count is right. */
function pure(name: string, compute: MathFunction): CommandSpec {
  return {
    ...mathFunction(name, compute.length, (args) => compute(...args)),
    inline: (args, out) =>
      args.length === compute.length ? out.call(compute, ...args.map(({ js }) => js)) : undefined,
  };
}

function asNumeric(value: Value): Numeric {
  const number = toNumber(value);
  if (number === undefined) throw notANumber('number', value);
  if (number instanceof TclDouble) asDouble(number);
  return number;
}

function wholeToInteger(whole: number): Integer {
  if (!Number.isFinite(whole)) throw integerTooLarge();
  return Number.isSafeInteger(whole) ? whole + 0 : BigInt(whole);
}

function entier(value: Value): Integer {
  const number = asNumeric(value);
  return number instanceof TclDouble ? wholeToInteger(Math.trunc(number.value)) : number;
}

function wide(value: Value): Integer {
  const integer = entier(value);
  return typeof integer === 'number' ? integer : fromBigInt(BigInt.asIntN(64, integer));
}

function round(value: Value): Integer {
  const number = asNumeric(value);
  if (!(number instanceof TclDouble)) return number;
  return wholeToInteger(Math.sign(number.value) * Math.round(Math.abs(number.value)));
}

function abs(value: Value): Value {
  const number = asNumeric(value);
  if (number instanceof TclDouble) return new TclDouble(Math.abs(number.value));
  return number < 0 ? negate(number) : number;
}

/** Newton's method, from above. */
function integerRoot(square: bigint): bigint {
  if (square < 2n) return square;
  let root = 1n << BigInt(2 * square.toString(16).length);
  for (let next = (root + square / root) >> 1n; next < root; next = (root + square / root) >> 1n) root = next;
  return root;
}

function isqrt(value: Value): Integer {
  if (compareNumbers(asNumeric(value), 0) < 0) {
    throw new TclError('square root of negative argument', domainError().errorCode);
  }
  return fromBigInt(integerRoot(BigInt(entier(value))));
}

function sqrt(value: Value): TclDouble {
  const number = asDouble(value);
  const exact = number === Infinity ? toNumber(value) : undefined;
  return new TclDouble(typeof exact === 'bigint' ? Number(integerRoot(exact)) : Math.sqrt(number));
}

/** `Math.hypot` scales its arguments, which costs a digit, so it is kept for squares that would leave the range. */
function hypot(x: number, y: number): number {
  const square = x * x + y * y;
  return square > 1e-290 && square < Infinity ? Math.sqrt(square) : Math.hypot(x, y);
}

/** A large integer must round in the named direction, where converting it would round to nearest. */
function roundToward(direction: 1 | -1, value: Value): TclDouble {
  const nearest = asDouble(value);
  const exact = toNumber(value);
  if (typeof exact !== 'bigint') return new TclDouble(direction > 0 ? Math.ceil(nearest) : Math.floor(nearest));
  if (direction > 0 ? nearest >= exact : nearest <= exact) return new TclDouble(nearest);
  const float = new Float64Array([nearest]);
  new BigInt64Array(float.buffer)[0] += BigInt(direction * Math.sign(nearest));
  return new TclDouble(float[0]);
}

function extreme(name: string, direction: 1 | -1): CommandSpec {
  const operand = (value: Value): Numeric => {
    if (typeof value !== 'number') asDouble(value);
    return toNumber(value) as Numeric;
  };
  const better = (best: Numeric, next: Numeric): Numeric => (compareNumbers(next, best) * direction > 0 ? next : best);
  return mathFunction(name, 1, (args) => args.map(operand).reduce(better), Infinity);
}

const MODULUS = 2 ** 31 - 1;

/** Park and Miller's generator, so that a seeded script draws what it draws in tclsh. Not for secrets. */
class RandomNumbers {
  private state = 1 + Math.floor(Math.random() * (MODULUS - 1));

  seed(value: Value): this {
    const bits = Number(BigInt.asUintN(31, asBigInt(value)));
    this.state = bits === 0 || bits === MODULUS ? bits ^ 123459876 : bits;
    return this;
  }

  next(): TclDouble {
    const product = this.state * 16807;
    this.state = product - Math.floor(product / MODULUS) * MODULUS;
    return new TclDouble(this.state * (1 / MODULUS));
  }
}

const random = (interp: Interp): RandomNumbers => interp.service(RandomNumbers);

const PLAIN_FUNCTIONS = [
  'acos',
  'asin',
  'atan',
  'cos',
  'cosh',
  'exp',
  'log',
  'log10',
  'sin',
  'sinh',
  'tan',
  'tanh',
] as const;

export const mathfuncCommands: readonly CommandSpec[] = [
  ...PLAIN_FUNCTIONS.map((name) => {
    const compute = Math[name];
    return pure(name, (x) => doubleResult(compute(asDouble(x))));
  }),
  pure('atan2', (y, x) => doubleResult(Math.atan2(asDouble(y), asDouble(x)))),
  pure('fmod', (x, y) => doubleResult(asDouble(x) % asDouble(y))),
  pure('hypot', (x, y) => doubleResult(hypot(asDouble(x), asDouble(y)))),
  pure('pow', (x, y) => doubleResult(floatPower(asDouble(x), asDouble(y)))),
  pure('abs', abs),
  pure('bool', (x) => flag(asBoolean(x))),
  pure('ceil', (x) => roundToward(1, x)),
  pure('double', (x) => new TclDouble(asDouble(x))),
  pure('entier', entier),
  pure('floor', (x) => roundToward(-1, x)),
  pure('int', wide),
  pure('isqrt', isqrt),
  pure('round', round),
  pure('sqrt', sqrt),
  pure('wide', wide),
  extreme('max', 1),
  extreme('min', -1),
  mathFunction('rand', 0, (_, interp) => random(interp).next()),
  mathFunction('srand', 1, ([seed], interp) => random(interp).seed(seed).next()),
];
