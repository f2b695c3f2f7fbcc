import type { CommandSpec } from '../../command';
import { emitBody, emitExpressionOperand } from '../../compiler/bodies';
import type { Js } from '../../compiler/code';
import type { Emitter } from '../../compiler/emitter';
import { compiledInPlace } from '../../compiler/evaluate';
import type { Operand } from '../../compiler/operand';
import { TclError } from '../../errors';

interface Clause {
  /** Absent for `else`. */
  readonly test?: Operand;
  readonly body: Operand;
}

function malformed(complaint: string): TclError {
  return new TclError(`wrong # args: ${complaint}`, ['TCL', 'WRONGARGS']);
}

/** Undefined if the shape depends on a word that is not known yet. */
function parseClauses(args: readonly Operand[]): Clause[] | undefined {
  const clauses: Clause[] = [];
  let index = 0;
  const skip = (keyword: string): boolean => args[index]?.text === keyword && ++index > 0;
  const next = (missing: string): Operand => {
    if (index < args.length) return args[index++];
    throw malformed(`no ${missing} "${args[index - 1]?.text ?? 'if'}" argument`);
  };
  do {
    const test = next('expression after');
    skip('then');
    clauses.push({ test, body: next('script following') });
  } while (skip('elseif'));
  if (index === args.length) return clauses;
  if (!skip('else') && args.some(({ text }) => text === undefined)) return undefined;
  clauses.push({ body: next('script following') });
  if (index < args.length) throw malformed('extra words after "else" clause in "if" command');
  return clauses;
}

function emitIf(args: readonly Operand[], out: Emitter): Js | undefined {
  const clauses = parseClauses(args);
  if (clauses === undefined) return undefined;
  const result = out.temp("''");
  const done = out.label();
  out.block(`${done}:`, () => {
    for (const { test, body } of clauses) {
      out.withTemps(() => {
        out.block(test ? `if (${emitExpressionOperand(out, test, 'test')})` : '', () => {
          emitBody(out, body, result);
          out.emit(`break ${done};`);
        });
      });
    }
  });
  return result;
}

export const ifCommand: CommandSpec = {
  name: 'if',
  usage: 'expr1 ?then? body1 ?elseif expr2 ?then? body2 ...? ?else? ?bodyN?',
  arity: [0, Infinity],
  summary: 'Runs the body of the first true condition.',
  ...compiledInPlace(emitIf),
};
