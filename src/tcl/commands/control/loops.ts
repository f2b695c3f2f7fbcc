import { emitBody, emitExpressionOperand, emitLoopPass, emitLoopStep } from '#tcl/compiler/bodies';
import type { Js } from '#tcl/compiler/code';
import type { Emitter } from '#tcl/compiler/emitter';
import { compiledInPlace } from '#tcl/compiler/evaluate';
import { listOf, type Operand } from '#tcl/compiler/operand';
import { variableCode } from '#tcl/compiler/variable-code';
import type { CommandSpec } from '#tcl/declaration';
import { TclError, wrongArgs } from '#tcl/errors';
import { BREAK, CONTINUE, Jump } from '#tcl/runtime/return-codes';
import { list, listItems } from '#tcl/values/list';
import { str } from '#tcl/values/value';

function emitWhile(out: Emitter, name: string, test: Operand, body: Operand, next?: Operand): Js {
  const loop = out.label();
  out.block(`${loop}: for (;;)`, () => {
    out.withTemps(() => out.emit(`if (!(${emitExpressionOperand(out, test, 'test')})) break;`));
    emitLoopPass(out, loop, () => emitBody(out, body, undefined, { place: `"${name}" body` }));
    if (next) emitLoopStep(out, loop, () => emitBody(out, next, undefined, { place: '"for" loop-end command' }));
  });
  return "''";
}

/** Some variables, and an expression for the `TclList`, or its like, that they step through. */
export interface Stepper {
  readonly names: readonly string[];
  readonly list: Js;
}

/** Emits a loop over lists in step. `collect` gives the statement that uses each result of the body. */
export function emitIteration(
  out: Emitter,
  name: string,
  steppers: readonly Stepper[],
  body: Operand,
  collect?: (result: Js) => string,
): void {
  const lists = steppers.map((stepper) => out.temp(stepper.list));
  const [pass, result, loop] = [out.temp(), out.temp(), out.label()];
  const anyLeft = steppers.map(({ names }, index) => `${pass} * ${names.length} < ${lists[index]}.length`).join(' || ');
  out.block(`${loop}: for (${pass} = 0; ${anyLeft}; ${pass}++)`, () => {
    steppers.forEach(({ names }, index) => {
      names.forEach((variable, offset) => {
        const position = `${pass} * ${names.length} + ${offset}`;
        const value = `${position} < ${lists[index]}.length ? ${lists[index]}.at(${position}) : ''`;
        out.emit(`${variableCode(out, variable).set(value)};`);
      });
    });
    emitLoopPass(out, loop, () => {
      emitBody(out, body, collect && result, { place: `"${name}" body`, needsProc: true });
      if (collect) out.emit(collect(result));
    });
  });
}

const LIST_LOOP_USAGE = 'varList list ?varList list ...? command';

function listLoop(name: 'foreach' | 'lmap', summary: string): CommandSpec {
  const inline = (args: readonly Operand[], out: Emitter): Js | undefined => {
    if (args.length % 2 === 0) throw wrongArgs(`${name} ${LIST_LOOP_USAGE}`);
    const steppers: Stepper[] = [];
    for (let index = 0; index < args.length - 1; index += 2) {
      const { text } = args[index];
      if (text === undefined) return undefined;
      const names = listItems(text).map(str);
      if (names.length === 0) {
        throw new TclError(`${name} varlist is empty`, ['TCL', 'OPERATION', name.toUpperCase(), 'NEEDVARS']);
      }
      steppers.push({ names, list: listOf(out, args[index + 1]) });
    }
    const body = args[args.length - 1];
    if (name === 'foreach') {
      emitIteration(out, name, steppers, body);
      return "''";
    }
    const results = out.temp('[]');
    emitIteration(out, name, steppers, body, (result) => `${results}.push(${result});`);
    return out.call(list, results);
  };
  return { name, usage: LIST_LOOP_USAGE, summary, ...compiledInPlace(inline) };
}

function loopJump(name: 'break' | 'continue', jump: Jump, summary: string): CommandSpec {
  return {
    name,
    usage: '',
    summary,
    run: () => jump.perform(),
    inline(_, out) {
      const label = out.scope.loop?.[name];
      if (label === undefined) return undefined;
      out.emit(`break ${label};`);
      return "''";
    },
  };
}

export const loopCommands: readonly CommandSpec[] = [
  {
    name: 'while',
    usage: 'test command',
    summary: 'Repeats a script while a condition is true.',
    ...compiledInPlace(([test, body], out) => emitWhile(out, 'while', test, body)),
  },
  {
    name: 'for',
    usage: 'start test next command',
    summary: 'Runs start, then repeats a script and next while a condition is true.',
    ...compiledInPlace(([start, test, next, body], out) => {
      emitBody(out, start, undefined, { place: '"for" initial command' });
      return emitWhile(out, 'for', test, body, next);
    }),
  },
  listLoop('foreach', 'Runs a script for each element of one or more lists.'),
  listLoop('lmap', "As foreach, returning the list of the script's results."),
  loopJump('break', new Jump(BREAK), 'Ends the innermost loop.'),
  loopJump('continue', new Jump(CONTINUE), 'Goes on to the next pass of the innermost loop.'),
];
