import type { CommandSpec } from '#tcl/declaration';
import { wrongArgs } from '#tcl/errors';
import { CLASS_MEMBERS, type ClassName } from '#tcl/regexp/character-classes';
import { isSpace } from '#tcl/syntax/characters';
import { choose } from '#tcl/values/choices';
import { toList } from '#tcl/values/list';
import { ListSyntaxError, parseList } from '#tcl/values/list-syntax';
import { parseBooleanWord, TclDouble, toNumber } from '#tcl/values/numbers';
import { flag, str, type Value } from '#tcl/values/value';

/** Gives the index at which a value stops being of some class, or undefined if it is of that class. */
type Test = (value: Value) => number | undefined;

const outsiders: Partial<Record<ClassName, RegExp>> = {};

function firstOutsider(name: ClassName, text: string): number {
  outsiders[name] ??= new RegExp(`[^${CLASS_MEMBERS[name]}]`, 'u');
  return text.search(outsiders[name]);
}

export function isIn(name: ClassName, text: string): boolean {
  return firstOutsider(name, text) < 0;
}

export function isWhiteSpace(code: number): boolean {
  return code < 0x80 ? isSpace(code) : isIn('space', String.fromCharCode(code));
}

function characters(name: ClassName): Test {
  return (value) => {
    const index = firstOutsider(name, str(value));
    return index < 0 ? undefined : index;
  };
}

const INTEGER_PREFIX = /^[ \t-\r]*[+-]?(?:0x[\da-f]+|0b[01]+|0o[0-7]+|0[0-7]*|\d+)[ \t-\r]*/i;
const DOUBLE_PREFIX = /^[ \t-\r]*[+-]?(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+|inf(?:inity)?|nan)[ \t-\r]*/i;

function prefixLength(value: Value, ...patterns: RegExp[]): number {
  return Math.max(...patterns.map((pattern) => pattern.exec(str(value))?.[0].length ?? 0));
}

/** An integer whose size reaches `limit` fails at index -1. */
function integerBelow(limit: number): Test {
  return (value) => {
    const number = toNumber(value);
    if (number === undefined || number instanceof TclDouble) return prefixLength(value, INTEGER_PREFIX);
    return number < limit && number > -limit ? undefined : -1;
  };
}

function truth(...accepted: boolean[]): Test {
  return (value) => {
    const text = str(value);
    const meaning = text === '0' || text === '1' ? text === '1' : parseBooleanWord(text);
    return meaning !== undefined && accepted.includes(meaning) ? undefined : 0;
  };
}

function listFault(value: Value): number | undefined {
  try {
    if (toList(value) === undefined) parseList(str(value));
    return undefined;
  } catch (error) {
    if (error instanceof ListSyntaxError) return error.offset;
    throw error;
  }
}

/** In the order of tclsh's message. */
const TESTS = {
  alnum: characters('alnum'),
  alpha: characters('alpha'),
  ascii: characters('ascii'),
  control: characters('cntrl'),
  boolean: truth(true, false),
  digit: characters('digit'),
  double: (value) => (toNumber(value) === undefined ? prefixLength(value, INTEGER_PREFIX, DOUBLE_PREFIX) : undefined),
  entier: integerBelow(Infinity),
  false: truth(false),
  graph: characters('graph'),
  integer: integerBelow(2 ** 32),
  list: listFault,
  lower: characters('lower'),
  print: characters('print'),
  punct: characters('punct'),
  space: characters('space'),
  true: truth(true),
  upper: characters('upper'),
  wideinteger: integerBelow(2 ** 64),
  wordchar: characters('word'),
  xdigit: characters('xdigit'),
} satisfies Record<string, Test>;

const CLASSES = Object.keys(TESTS) as (keyof typeof TESTS)[];
const OPTIONS_USAGE = '?-strict? ?-failindex var? str';

export const classifyCommand: CommandSpec = {
  name: 'is',
  usage: `class ${OPTIONS_USAGE}`,
  summary: `Tells whether a string is of a class: ${CLASSES.join(', ')}.`,
  options: {
    '-strict': 'The empty string is not of the class.',
    '-failindex var': 'Sets the variable to the index of the first character that does not fit.',
  },
  run(args, interp) {
    const name = choose(args[0], CLASSES, 'class');
    const value = args[args.length - 1];
    let isStrict = false;
    let failVariable: Value | undefined;
    for (let index = 1; index < args.length - 1; index++) {
      if (choose(args[index], ['-strict', '-failindex']) === '-strict') isStrict = true;
      else if (++index < args.length - 1) failVariable = args[index];
      else throw wrongArgs(`string is ${name} ${OPTIONS_USAGE}`);
    }
    const isEmpty = name !== 'list' && (typeof value === 'object' ? value.isEmpty() : value === '');
    const failIndex = isEmpty ? (isStrict ? 0 : undefined) : TESTS[name](value);
    if (failIndex !== undefined && failVariable !== undefined) interp.setVar(failVariable, failIndex);
    return flag(failIndex === undefined);
  },
};
