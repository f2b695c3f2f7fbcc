import type { CommandSpec } from '#tcl/declaration';
import { WrongArgs } from '#tcl/errors';
import { compilePattern, type Match, type Pattern } from '#tcl/regexp/index';
import { TextCache } from '#tcl/values/text-cache';
import { str } from '#tcl/values/value';
import { SHARED_OPTIONS, Switches } from './switches';

const SWITCHES = ['-all', '-nocase', '-expanded', '-line', '-linestop', '-lineanchor', '-start', '--'] as const;

export const regsub: CommandSpec = {
  name: 'regsub',
  usage: '?-option ...? exp string subSpec ?varName?',
  arity: [1, Infinity],
  summary: 'Replaces what a regular expression matches; & in subSpec is the match, and \\1 to \\9 are its groups.',
  options: { '-all': 'Replaces every match.', ...SHARED_OPTIONS },
  example: 'regsub -all {(..)(?=.)} 0a1b2c {\\1:}',
  run(args, interp) {
    const switches = new Switches(args, SWITCHES);
    const { count: first, all } = switches;
    if (args.length < first + 3 || args.length > first + 4) throw new WrongArgs(['regsub', regsub.usage]);
    const source = str(args[first]);
    const text = str(args[first + 1]);
    const spec = str(args[first + 2]);
    const start = switches.startIn(text);
    // Tcl does this one case as `string map` would, with no match after the last character.
    const skipsEnd = source === '' && all && start === 0 && !/[&\\]/.test(spec);
    const search = { start, lastStart: skipsEnd ? text.length - 1 : text.length, all };
    const { result, count } = substitute(compilePattern(source, switches), text, templateOf(spec), search);
    if (args.length === first + 3) return result;
    interp.setVar(args[first + 3], result);
    return count;
  },
};

/** Texts to copy, and the numbers of the groups to put between them. */
type Template = readonly (string | number)[];

const templates = new TextCache<Template>(32_000);

function templateOf(spec: string): Template {
  return templates.get(spec) ?? templates.set(spec, parseTemplate(spec));
}

function parseTemplate(spec: string): Template {
  const pieces = spec.split(/(&|\\[\d&\\])/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    if (piece === '&') return 0;
    return /\d/.test(piece) ? Number(piece[1]) : piece[1];
  });
  return pieces.filter((piece) => piece !== '');
}

function fillIn(template: Template, match: Match): string {
  let text = '';
  for (const piece of template) text += typeof piece === 'string' ? piece : (match[piece] ?? '');
  return text;
}

interface Search {
  readonly start: number;
  readonly lastStart: number;
  readonly all: boolean;
}

function substitute(
  pattern: Pattern,
  text: string,
  template: Template,
  search: Search,
): { result: string; count: number } {
  let result = '';
  let copied = 0;
  let count = 0;
  for (let { start } = search; start <= search.lastStart; ) {
    const match = pattern.match(text, start);
    if (!match) break;
    count++;
    result += text.slice(copied, match.index) + fillIn(template, match);
    copied = match.index + match[0].length;
    if (!search.all) break;
    start = match[0] === '' ? copied + 1 : copied;
  }
  return { result: result + text.slice(copied), count };
}
