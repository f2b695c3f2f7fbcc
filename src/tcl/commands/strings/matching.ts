/** The subcommands of `string` that compare and search. */

import type { CommandSpec } from '#tcl/declaration';
import { TclError, wrongArgs } from '#tcl/errors';
import { compareStrings, sameText } from '#tcl/expr/operators';
import { foldCase, globMatch } from '#tcl/values/glob-match';
import { asIndex } from '#tcl/values/indices';
import { listItems } from '#tcl/values/list';
import { asInt } from '#tcl/values/numbers';
import { flag, str, type Value } from '#tcl/values/value';
import { direct, prepareDirect } from '../direct';

const NOCASE = { '-nocase': 'Ignores the case of letters.' };
const COMPARE_USAGE = '?-nocase? ?-length int? string1 string2';

function readOption<T extends string>(value: Value, choices: readonly T[]): T {
  const text = str(value);
  const choice = choices.find((option) => text.length > 1 && option.startsWith(text));
  if (choice !== undefined) return choice;
  throw new TclError(`bad option "${text}": must be ${choices.join(' or ')}`, [
    'TCL',
    'LOOKUP',
    'INDEX',
    'option',
    text,
  ]);
}

/** A command that applies its options to two strings, and then gives them to `compute`. */
function comparison(name: string, summary: string, compute: (a: Value, b: Value) => Value): CommandSpec {
  return {
    name,
    usage: COMPARE_USAGE,
    summary,
    options: { ...NOCASE, '-length int': 'Compares only the first characters.' },
    run(args) {
      let ignoreCase = false;
      let length = -1;
      for (let index = 0; index < args.length - 2; index++) {
        if (readOption(args[index], ['-nocase', '-length']) === '-nocase') ignoreCase = true;
        else if (++index < args.length - 2) length = asInt(args[index]);
        else throw wrongArgs(`string ${name} ${COMPARE_USAGE}`);
      }
      const [a, b] = args.slice(-2).map((value) => (length < 0 ? str(value) : str(value).slice(0, length)));
      return ignoreCase ? compute(foldCase(a), foldCase(b)) : compute(a, b);
    },
    prepare: (args) => (args.length === 2 ? prepareDirect(compute, args) : undefined),
    inline: (args, out) => (args.length === 2 ? out.call(compute, args[0].js, args[1].js) : undefined),
  };
}

/** A command of two arguments after an optional `-nocase`. */
function withNocase(
  compute: (a: Value, b: Value, ignoreCase: boolean) => Value,
): Omit<CommandSpec, 'name' | 'usage' | 'summary'> {
  return {
    options: NOCASE,
    run(args) {
      if (args.length === 2) return compute(args[0], args[1], false);
      readOption(args[0], ['-nocase']);
      return compute(args[1], args[2], true);
    },
  };
}

function first(needle: Value, haystack: Value, start: Value = 0): Value {
  const text = str(haystack);
  const from = asIndex(start, text.length - 1);
  return str(needle) === '' ? -1 : text.indexOf(str(needle), from);
}

function last(needle: Value, haystack: Value, end: Value = 'end'): Value {
  const [text, wanted] = [str(haystack), str(needle)];
  const from = asIndex(end, text.length - 1) + 1 - wanted.length;
  return wanted === '' || from < 0 ? -1 : text.lastIndexOf(wanted, from);
}

function map(mapping: Value, value: Value, ignoreCase: boolean): Value {
  const pairs = listItems(mapping);
  if (pairs.length % 2 !== 0) throw new TclError('char map list unbalanced', ['TCL', 'OPERATION', 'MAP', 'UNBALANCED']);
  const text = str(value);
  const searched = ignoreCase ? foldCase(text) : text;
  // Each key remembers where it next occurs, so that the search is native and passes over the text once a key.
  const rules: { key: string; replacement: Value; next: number }[] = [];
  for (let index = 0; index < pairs.length; index += 2) {
    const key = ignoreCase ? foldCase(str(pairs[index])) : str(pairs[index]);
    const next = key === '' ? -1 : searched.indexOf(key);
    if (next >= 0) rules.push({ key, replacement: pairs[index + 1], next });
  }
  let result = '';
  for (let done = 0; ; ) {
    let earliest: (typeof rules)[number] | undefined;
    for (const rule of rules) {
      if (rule.next >= 0 && rule.next < done) rule.next = searched.indexOf(rule.key, done);
      if (rule.next >= 0 && (earliest === undefined || rule.next < earliest.next)) earliest = rule;
    }
    if (earliest === undefined) return result + text.slice(done);
    result += text.slice(done, earliest.next) + str(earliest.replacement);
    done = earliest.next + earliest.key.length;
  }
}

export const matchingCommands: readonly CommandSpec[] = [
  comparison('compare', 'Returns -1, 0 or 1 for the order of two strings.', (a, b) =>
    Math.sign(compareStrings(str(a), str(b))),
  ),
  comparison('equal', 'Tells whether two strings are the same.', (a, b) => flag(sameText(a, b))),
  {
    name: 'first',
    usage: 'needleString haystackString ?startIndex?',
    summary: 'Returns the index where a string first occurs in another, or -1.',
    ...direct(first),
  },
  {
    name: 'last',
    usage: 'needleString haystackString ?startIndex?',
    summary: 'Returns the index where a string last occurs in another, or -1.',
    ...direct(last),
  },
  {
    name: 'map',
    usage: '?-nocase? charMap string',
    summary: 'Replaces each key of a list with its value.',
    ...withNocase(map),
  },
  {
    name: 'match',
    usage: '?-nocase? pattern string',
    summary: 'Tells whether a string matches a glob pattern.',
    ...withNocase((pattern, value, ignoreCase) => flag(globMatch(str(pattern), str(value), ignoreCase))),
  },
];
