import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import type { Control } from '#tcl/runner/control';
import { controlling } from '#tcl/runner/control';
import type { Plan } from '#tcl/runner/plan';
import type { Argument } from '#tcl/runner/terms';

interface Clause {
  /** Absent for `else`. */
  readonly test?: Argument;
  readonly body: Argument;
}

/** What is wrong with the words after the clauses, if anything. */
type Fault = string | undefined;

function malformed(fault: string): never {
  throw new TclError(`wrong # args: ${fault}`, ['TCL', 'WRONGARGS']);
}

/** Undefined if the shape depends on a word that is not known yet. */
function parseClauses(args: readonly Argument[]): [Clause[], Fault] | undefined {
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
function planIf(args: readonly Argument[], plan: Plan): Control | undefined {
  const [clauses, fault] = parseClauses(args) ?? [];
  if (clauses === undefined || (fault && args.some(({ text }) => text === undefined))) return undefined;
  const tests = clauses.map(({ test }) => test && plan.test(test));
  if (fault) {
    return {
      run(frame, values) {
        tests.some((test) => test?.run(frame, values));
        return malformed(fault);
      },
    };
  }
  const bodies = clauses.map(({ body }) => plan.script(body));
  return {
    run(frame, values) {
      for (let index = 0; index < tests.length; index++) {
        if (tests[index]?.run(frame, values) !== false) return bodies[index].run(frame, values);
      }
      return '';
    },
    emit(operands, out, isResultUsed) {
      const [result, done] = [out.temp("''"), out.label()];
      out.block(`${done}:`, () => {
        tests.forEach((test, index) => {
          out.withTemps(() => {
            out.block(test ? `if (${test.emit(out, operands)})` : '', () => {
              bodies[index].emit(out, operands, isResultUsed ? result : undefined);
              out.emit(`break ${done};`);
            });
          });
        });
      });
      return result;
    },
  };
}

export const ifCommand: CommandSpec = {
  name: 'if',
  usage: 'expr1 ?then? body1 ?elseif expr2 ?then? body2 ...? ?else? ?bodyN?',
  arity: [0, Infinity],
  summary: 'Runs the body of the first true condition.',
  ...controlling(planIf),
};
