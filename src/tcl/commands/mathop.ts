import type { CommandSpec } from '../declaration';
import { ARITHMETIC, COMPARISONS, negation, UNARY } from '../expr/operators';
import { TclDouble } from '../values/numbers';
import { flag, type Value } from '../values/value';

function operator(symbol: string, usage: string, run: CommandSpec['run']): CommandSpec {
  return {
    name: `::tcl::mathop::${symbol}`,
    usage,
    summary: `The operator ${symbol} as a command.`,
    run,
    hidden: true,
  };
}

function fold(symbol: string, values: readonly Value[]): Value {
  return values.reduce((left, right) => ARITHMETIC[symbol](left, right));
}

/** Takes any number of operands; `identity` is the result of none. */
function associative(symbol: string, noun: string, identity: number): CommandSpec {
  return operator(symbol, `?${noun} ...?`, (args) =>
    fold(symbol, args.length < 2 ? [...args, identity, identity].slice(0, 2) : args),
  );
}

/** True if it holds for each operand and the next. */
function chained(symbol: string): CommandSpec {
  return operator(symbol, '?value ...?', (args) =>
    flag(args.every((value, index) => index === 0 || COMPARISONS[symbol](args[index - 1], value))),
  );
}

function pair(symbol: string, usage: string): CommandSpec {
  return operator(symbol, usage, ([left, right]) =>
    symbol in ARITHMETIC ? ARITHMETIC[symbol](left, right) : flag(COMPARISONS[symbol](left, right)),
  );
}

export const mathopCommands: readonly CommandSpec[] = [
  associative('+', 'number', 0),
  associative('*', 'number', 1),
  associative('&', 'integer', -1),
  associative('|', 'integer', 0),
  associative('^', 'integer', 0),
  operator('**', '?number ...?', (args) =>
    (args.length < 2 ? [...args, 1] : args).reduceRight((exponent, base) => ARITHMETIC['**'](base, exponent)),
  ),
  operator('-', 'value ?value ...?', (args) => (args.length === 1 ? UNARY['-'](args[0]) : fold('-', args))),
  operator('/', 'value ?value ...?', (args) => fold('/', args.length === 1 ? [new TclDouble(1), args[0]] : args)),
  operator('~', 'integer', ([value]) => UNARY['~'](value)),
  operator('!', 'boolean', ([value]) => flag(negation(value))),
  pair('%', 'integer integer'),
  pair('<<', 'integer shift'),
  pair('>>', 'integer shift'),
  pair('!=', 'value value'),
  pair('ne', 'value value'),
  pair('in', 'value list'),
  pair('ni', 'value list'),
  ...['<', '<=', '>', '>=', '==', 'eq'].map(chained),
];
