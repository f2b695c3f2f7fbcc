import type { Js } from '#tcl/compiler/code';
import type { Emitter } from '#tcl/compiler/emitter';
import { emitLoopPass, emitLoopStep } from '#tcl/compiler/loop-code';
import type { Operand } from '#tcl/compiler/operand';
import type { CommandSpec } from '#tcl/declaration';
import { TclError, wrongArgs } from '#tcl/errors';
import type { Control } from '#tcl/runner/control';
import { BREAKING, CONTINUING, controlling, runPass } from '#tcl/runner/control';
import type { Plan, Prepared } from '#tcl/runner/plan';
import type { Argument } from '#tcl/runner/terms';
import { Jump } from '#tcl/runtime/return-codes';
import { asList, list, listItems } from '#tcl/values/list';
import { str } from '#tcl/values/value';
import type { Collector, Stepper } from './iteration';
import { planIteration } from './iteration';

function planLoop(
  plan: Plan,
  name: string,
  [condition, script]: readonly Argument[],
  ends?: readonly Argument[],
): Control {
  const start = ends && plan.script(ends[0], { place: '"for" initial command' });
  const next = ends && plan.script(ends[1], { place: '"for" loop-end command' });
  const [test, body] = [plan.test(condition), plan.script(script, { place: `"${name}" body` })];
  const emitPasses = (operands: readonly Operand[], out: Emitter): Js => {
    const loop = out.label();
    out.block(`${loop}: for (;;)`, () => {
      out.withTemps(() => out.emit(`if (!(${test.emit(out, operands)})) break;`));
      emitLoopPass(out, loop, () => body.emit(out, operands, undefined));
      if (next) emitLoopStep(out, loop, () => next.emit(out, operands, undefined));
    });
    return "''";
  };
  const heat = plan.heat(emitPasses);
  return {
    run(frame, args) {
      const started = start?.run(frame, args);
      if (started instanceof Jump) return started;
      for (let passes = 0; ; passes++) {
        const compiled = heat?.count(passes);
        if (compiled) return compiled(frame, args);
        if (!test.run(frame, args)) return '';
        let outcome = runPass(body, frame, args);
        if (next && (outcome === CONTINUING || !(outcome instanceof Jump))) {
          // A `continue` in the step is meant for a loop around this one.
          outcome = runPass(next, frame, args);
          if (outcome === CONTINUING) return outcome;
        }
        if (outcome instanceof Jump && outcome !== CONTINUING) return outcome === BREAKING ? '' : outcome;
      }
    },
    emit(operands, out) {
      start?.emit(out, operands, undefined);
      return emitPasses(operands, out);
    },
  };
}

const LIST_COLLECTOR: Collector = { add: (items, result) => items.push(result), finish: list };

const LIST_LOOP_USAGE = 'varList list ?varList list ...? command';

function listLoop(name: 'foreach' | 'lmap', summary: string): CommandSpec {
  const planner = (args: readonly Argument[], plan: Plan): Control | undefined => {
    if (args.length % 2 === 0) throw wrongArgs(`${name} ${LIST_LOOP_USAGE}`);
    const steppers: Stepper[] = [];
    for (let index = 0; index < args.length - 1; index += 2) {
      const { text } = args[index];
      if (text === undefined) return undefined;
      const names = listItems(text).map(str);
      if (names.length === 0) {
        throw new TclError(`${name} varlist is empty`, ['TCL', 'OPERATION', name.toUpperCase(), 'NEEDVARS']);
      }
      steppers.push({ names, source: args[index + 1] });
    }
    return planIteration(
      plan,
      name,
      steppers,
      asList,
      args[args.length - 1],
      name === 'lmap' ? LIST_COLLECTOR : undefined,
    );
  };
  return { name, usage: LIST_LOOP_USAGE, summary, ...controlling(planner) };
}

function loopJump(name: 'break' | 'continue', jump: Jump, summary: string): CommandSpec {
  const prepared: Prepared = { run: () => jump, emit: (_, out) => out.jump(name, jump) };
  return { name, usage: '', summary, run: () => jump.perform(), prepare: () => prepared };
}

export const loopCommands: readonly CommandSpec[] = [
  {
    name: 'while',
    usage: 'test command',
    summary: 'Repeats a script while a condition is true.',
    ...controlling((args, plan) => planLoop(plan, 'while', args)),
  },
  {
    name: 'for',
    usage: 'start test next command',
    summary: 'Runs start, then repeats a script and next while a condition is true.',
    ...controlling(([start, test, next, body], plan) => planLoop(plan, 'for', [test, body], [start, next])),
  },
  listLoop('foreach', 'Runs a script for each element of one or more lists.'),
  listLoop('lmap', "As foreach, returning the list of the script's results."),
  loopJump('break', BREAKING, 'Ends the innermost loop.'),
  loopJump('continue', CONTINUING, 'Goes on to the next pass of the innermost loop.'),
];
