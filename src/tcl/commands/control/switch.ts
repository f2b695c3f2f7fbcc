import type { CommandSpec } from '#tcl/declaration';
import { abbreviate, TclError, wrongArgs } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { compilePattern } from '#tcl/regexp/index';
import type { Control } from '#tcl/runner/control';
import { controlling } from '#tcl/runner/control';
import type { Plan, Script } from '#tcl/runner/plan';
import type { Argument } from '#tcl/runner/terms';
import { KnownArgument } from '#tcl/runner/terms';
import { countLines } from '#tcl/syntax/characters';
import { choose } from '#tcl/values/choices';
import { foldCase, globMatch } from '#tcl/values/glob-match';
import { list } from '#tcl/values/list';
import { parseList } from '#tcl/values/list-syntax';
import { str, type Value } from '#tcl/values/value';

const OPTIONS = ['-exact', '-glob', '-indexvar', '-matchvar', '-nocase', '-regexp', '--'] as const;
const USAGE = '?-option ...? string ?pattern body ...? ?default body?';

interface Settings {
  mode?: '-exact' | '-glob' | '-regexp';
  '-nocase'?: boolean;
  '-indexvar'?: string;
  '-matchvar'?: string;
}

function misuse(code: string, message: string): TclError {
  return new TclError(message, ['TCL', 'OPERATION', 'SWITCH', ...code.split(' ')]);
}

/** The settings and the arguments after them; undefined if a word that may be an option is not known yet. */
function parseOptions(args: readonly Argument[]): [Settings, Argument[]] | undefined {
  const settings: Settings = {};
  let index = 0;
  while (index < args.length - 2) {
    const { text } = args[index];
    if (text === undefined) return undefined;
    if (!text.startsWith('-')) break;
    const option = choose(text, OPTIONS);
    index++;
    if (option === '--') break;
    if (option === '-nocase') settings[option] = true;
    else if (option === '-indexvar' || option === '-matchvar') {
      if (index >= args.length - 2) throw misuse('NOVAR', `missing variable name argument to ${option} option`);
      settings[option] = args[index++].text;
      if (settings[option] === undefined) return undefined;
    } else if (settings.mode) throw misuse('DOUBLEOPT', `bad option "${text}": ${settings.mode} option already found`);
    else settings.mode = option;
  }
  for (const option of ['-indexvar', '-matchvar'] as const) {
    if (settings[option] !== undefined && settings.mode !== '-regexp') {
      throw misuse('MODERESTRICTION', `${option} option requires -regexp option`);
    }
  }
  return [settings, args.slice(index)];
}

/** The patterns and bodies that one braced argument holds. */
function splitArms(text: string, firstLine: number | undefined): Argument[] {
  const starts: number[] = [];
  const words = parseList(text, 'list', starts);
  if (words.length === 0) throw wrongArgs('switch ?-option ...? string {?pattern body ...? ?default body?}');
  if (words.length % 2 !== 0 && words.some((word, index) => index % 2 === 0 && word.startsWith('#'))) {
    const hint =
      'this may be due to a comment incorrectly placed outside of a switch body - see the "switch" documentation';
    throw misuse('BADARM COMMENT?', `extra switch pattern with no body, ${hint}`);
  }
  let line = firstLine;
  return words.map((word, index) => {
    if (line !== undefined) line += countLines(text.slice(starts[index - 1] ?? 0, starts[index]));
    return new KnownArgument(word, line);
  });
}

/** A function that gives the position of the first pattern that matches, or -1. */
function selector(interp: Interp, settings: Settings, patterns: readonly string[]): (subject: Value) => number {
  const fallback = patterns.at(-1) === 'default' ? patterns.length - 1 : -1;
  const tested = fallback < 0 ? patterns : patterns.slice(0, -1);
  const ignoreCase = settings['-nocase'] ?? false;
  const orFallback = (position: number): number => (position < 0 ? fallback : position);
  if (settings.mode === '-glob') {
    return (subject) => orFallback(tested.findIndex((pattern) => globMatch(pattern, str(subject), ignoreCase)));
  }
  if (settings.mode === '-regexp') {
    return (subject) => {
      const text = str(subject);
      const position = tested.findIndex((pattern) => compilePattern(pattern, { ignoreCase }).test(text));
      if (orFallback(position) >= 0) storeMatch(interp, settings, tested[position], text);
      return orFallback(position);
    };
  }
  const normal = ignoreCase ? (text: Value) => foldCase(str(text)) : str;
  const positions = new Map(tested.map((pattern, position) => [normal(pattern), position] as const).reverse());
  return (subject) => positions.get(normal(subject)) ?? fallback;
}

function storeMatch(interp: Interp, settings: Settings, pattern: string | undefined, text: string): void {
  const { '-indexvar': indexVariable, '-matchvar': matchVariable, '-nocase': ignoreCase } = settings;
  if (indexVariable === undefined && matchVariable === undefined) return;
  const spans = (pattern !== undefined && compilePattern(pattern, { ignoreCase }).locate(text)) || [];
  if (indexVariable !== undefined) {
    interp.setVar(indexVariable, list(spans.map((span) => list(span?.[1] ? [span[0], span[1] - 1] : [-1, -1]))));
  }
  if (matchVariable !== undefined)
    interp.setVar(matchVariable, list(spans.map((span) => (span ? text.slice(...span) : ''))));
}

function planSwitch(args: readonly Argument[], plan: Plan): Control | undefined {
  const parsed = parseOptions(args);
  if (parsed === undefined) return undefined;
  const [settings, [subject, ...rest]] = parsed;
  if (rest.some(({ text }) => text === undefined)) return undefined;
  const arms = rest.length === 1 ? splitArms(rest[0].text as string, rest[0].line) : rest;
  if (arms.length % 2 !== 0) throw misuse('BADARM', 'extra switch pattern with no body');
  const patterns = arms.filter((_, index) => index % 2 === 0).map(({ text }) => text as string);
  if (arms.at(-1)?.text === '-')
    throw misuse('BADARM FALLTHROUGH', `no body specified for pattern "${patterns.at(-1)}"`);

  const [select, subjectOf] = [selector(plan.unit.interp, settings, patterns), plan.valueOf(subject)];
  const bodies = patterns.map((pattern, position) => {
    const body = arms[2 * position + 1];
    return body.text === '-' ? undefined : plan.script(body, { place: `"${abbreviate(pattern, 50)}" arm` });
  });
  return {
    run(frame, values) {
      let position = select(subjectOf(values));
      if (position < 0) return '';
      while (bodies[position] === undefined) position++;
      return (bodies[position] as Script).run(frame, values);
    },
    emit(operands, out, isResultUsed) {
      const result = out.temp("''");
      out.block(`switch (${out.call(select, plan.operandOf(subject, out, operands).js)})`, () => {
        bodies.forEach((body, position) => {
          out.emit(`case ${position}:`);
          if (body === undefined) return;
          out.withTemps(() => body.emit(out, operands, isResultUsed ? result : undefined));
          out.emit('break;');
        });
      });
      return result;
    },
  };
}

export const switchCommand: CommandSpec = {
  name: 'switch',
  usage: USAGE,
  arity: [2, Infinity],
  summary: 'Runs the body of the first pattern that matches a string.',
  options: {
    '-exact': 'The patterns are plain strings; the default.',
    '-glob': 'The patterns are as for string match.',
    '-regexp': 'The patterns are regular expressions.',
    '-nocase': 'Ignores the case of letters.',
    '-matchvar varName': 'With -regexp, stores the match and its groups.',
    '-indexvar varName': 'With -regexp, stores their positions.',
    '--': 'Ends the options.',
  },
  ...controlling(planSwitch),
};
