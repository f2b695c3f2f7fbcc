import type { CommandSpec } from '#tcl/declaration';
import { TclError, WrongArgs } from '#tcl/errors';
import { compilePattern, type Pattern } from '#tcl/regexp/index';
import { list } from '#tcl/values/list';
import { flag, str, type Value } from '#tcl/values/value';
import { SHARED_OPTIONS, Switches } from './switches';

const SWITCHES = [
  '-all',
  '-about',
  '-indices',
  '-inline',
  '-expanded',
  '-line',
  '-linestop',
  '-lineanchor',
  '-nocase',
  '-start',
  '--',
] as const;

export const regexp: CommandSpec = {
  name: 'regexp',
  usage: '?-option ...? exp string ?matchVar? ?subMatchVar ...?',
  arity: [1, Infinity],
  summary: 'Matches a regular expression against a string, and stores the match and its groups in variables.',
  options: {
    '-all': 'Finds every match, and returns their number.',
    '-about': 'Returns the number of groups and the properties of the expression.',
    '-indices': 'Gives the first and last index of each match instead of its text.',
    '-inline': 'Returns the match and its groups as a list.',
    ...SHARED_OPTIONS,
  },
  example: 'regexp {CN=([^,]+)} "O=Acme, CN=example.com" -> name',
  run(args, interp) {
    const switches = new Switches(args, SWITCHES);
    const firstVariable = switches.count + 2;
    const variableCount = args.length - firstVariable;
    if (variableCount < (switches.about ? -1 : 0)) throw new WrongArgs(['regexp', regexp.usage]);
    if (switches.inline && variableCount !== 0) throw variablesWithInline();
    const pattern = compilePattern(str(args[switches.count]), switches);
    if (switches.about) return list([pattern.groupCount, list(pattern.traits)]);

    const text = str(args[switches.count + 1]);
    let start = switches.startIn(text);
    if (variableCount === 0 && start === 0 && !switches.all && !switches.inline) return flag(pattern.test(text));

    const find = switches.indices ? findIndices : findTexts;
    const absent = switches.indices ? '-1 -1' : '';
    const inlined: Value[] = [];
    let count = 0;
    do {
      const found = find(pattern, text, start);
      if (!found) break;
      count++;
      if (switches.inline) for (const part of found.parts) inlined.push(part ?? absent);
      for (let i = 0; i < variableCount; i++) interp.setVar(args[firstVariable + i], found.parts[i] ?? absent);
      start = found.nextStart;
    } while (switches.all && start < text.length);
    return switches.inline ? list(inlined) : count;
  },
};

function variablesWithInline(): TclError {
  const code = ['TCL', 'OPERATION', 'REGEXP', 'MIX_VAR_INLINE'];
  return new TclError('regexp match variables not allowed when using -inline', code);
}

interface Found {
  readonly parts: readonly (Value | undefined)[];

  /** After an empty match, the search moves on by one character. */
  readonly nextStart: number;
}

/** A search from past the end of a text runs at the end of this one, where no line starts. */
const BEYOND = ' ';

function findTexts(pattern: Pattern, text: string, start: number): Found | undefined {
  const match = start > text.length ? pattern.match(BEYOND, BEYOND.length) : pattern.match(text, start);
  return match && { parts: match, nextStart: match.index + (match[0].length || 1) };
}

function findIndices(pattern: Pattern, text: string, start: number): Found | undefined {
  const excess = start > text.length ? start - BEYOND.length : 0;
  const spans = pattern.locate(start > text.length ? BEYOND : text, start - excess);
  if (!spans?.[0]) return undefined;
  return {
    parts: spans.map((span) => span && list([span[0] + excess, span[1] + excess - 1])),
    nextStart: Math.max(spans[0][1], spans[0][0] + 1),
  };
}
