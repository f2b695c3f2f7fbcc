import type { CommandSpec } from '../../command';
import { BREAK, CONTINUE, Jump } from '../../completion';
import type { Interp } from '../../interp';
import { choose } from '../../options';
import { Parser } from '../../syntax/parser';
import type { Part } from '../../syntax/tree';
import { asKey, str, type Value } from '../../values/value';
import { readVariable } from '../../variables/access';

const OPTIONS = ['-nobackslashes', '-nocommands', '-novariables'] as const;

function evaluatePart(part: Part, interp: Interp): string {
  if (typeof part === 'string') return part;
  if (part.kind === 'script') return str(interp.eval(part.source));
  const key = part.index && asKey(part.index.map((piece) => evaluatePart(piece, interp)).join(''));
  return str(readVariable(interp.frame, part.name, key));
}

function substitute(text: string, disabled: readonly string[], interp: Interp): Value {
  const parser = new Parser(text);
  const readers: Record<string, () => Part> = {};
  if (!disabled.includes('-nobackslashes')) readers['\\'] = () => parser.backslash();
  if (!disabled.includes('-nocommands')) readers['['] = () => parser.bracketed();
  if (!disabled.includes('-novariables')) readers.$ = () => parser.variable();
  let result = '';
  for (const { 0: opener, index } of text.matchAll(/[\\[$]/g)) {
    if (index < parser.position || !(opener in readers)) continue;
    result += text.slice(parser.position, index);
    parser.position = index;
    try {
      result += evaluatePart(readers[opener](), interp);
    } catch (thrown) {
      // `break` ends the substitution, `continue` gives nothing, and any other jump gives its value.
      if (!(thrown instanceof Jump)) throw thrown;
      if (thrown.level === 0 && thrown.code === BREAK) return result;
      if (thrown.level > 0 || thrown.code !== CONTINUE) result += str(thrown.value);
    }
  }
  return result + text.slice(parser.position);
}

export const substCommand: CommandSpec = {
  name: 'subst',
  usage: '?-nobackslashes? ?-nocommands? ?-novariables? string',
  arity: [1, Infinity],
  summary: 'Performs backslash, command and variable substitution on a string.',
  run(args, interp) {
    const disabled = args.slice(0, -1).map((option) => choose(option, OPTIONS));
    return substitute(str(args[args.length - 1]), disabled, interp);
  },
};
