import { emitBody, emitExpressionOperand } from '#tcl/compiler/bodies';
import type { Js } from '#tcl/compiler/code';
import type { Emitter } from '#tcl/compiler/emitter';
import { compiledInPlace } from '#tcl/compiler/evaluate';
import type { Operand } from '#tcl/compiler/operand';
import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';

interface Clause {
  /** Absent for `else`. */
  readonly test?: Operand;
  readonly body: Operand;
}

/** What is wrong with the words after the clauses, if anything. */
type Fault = string | undefined;

function malformed(fault: string): never {
  throw new TclError(`wrong # args: ${fault}`, ['TCL', 'WRONGARGS']);
}

/** Undefined if the shape depends on a word that is not known yet. */
function parseClauses(args: readonly Operand[]): [Clause[], Fault] | undefined {
  const clauses: Clause[] = [];
  let index = 0;
  const skip = (keyword: string): boolean => args[index]?.text === keyword && ++index > 0;
  const missing = (what: string): [Clause[], Fault] => [clauses, `no ${what} "${args.at(-1)?.text ?? 'if'}" argument`];
  do {
    if (index === args.length) return missing('expression after');
    const test = args[index++];
    skip('then');
    clauses.push({ test, body: args[index++] });
    if (index > args.length) return missing('script following');
  } while (skip('elseif'));
  if (index === args.length) return [clauses, undefined];
  if (!skip('else') && args.some(({ text }) => text === undefined)) return undefined;
  if (index === args.length) return missing('script following');
  clauses.push({ body: args[index++] });
  return [clauses, index < args.length ? 'extra words after "else" clause in "if" command' : undefined];
}

/** A malformed command tests its conditions before it fails, but runs no body. */
function emitIf(args: readonly Operand[], out: Emitter, isResultUsed: boolean): Js | undefined {
  const [clauses, fault] = parseClauses(args) ?? [];
  if (clauses === undefined || (fault && args.some(({ text }) => text === undefined))) return undefined;
  const result = out.temp("''");
  const done = out.label();
  out.block(`${done}:`, () => {
    for (const { test, body } of clauses) {
      out.withTemps(() => {
        out.block(test ? `if (${emitExpressionOperand(out, test, 'test')})` : '', () => {
          if (!fault) emitBody(out, body, isResultUsed ? result : undefined);
          out.emit(`break ${done};`);
        });
      });
    }
  });
  return fault ? out.call(malformed, out.constant(fault)) : result;
}

export const ifCommand: CommandSpec = {
  name: 'if',
  usage: 'expr1 ?then? body1 ?elseif expr2 ?then? body2 ...? ?else? ?bodyN?',
  arity: [0, Infinity],
  summary: 'Runs the body of the first true condition.',
  ...compiledInPlace(emitIf),
};
