import { parseExpression } from '../expr/expression-parser';
import type { Interp } from '../interp';
import { BREAK, CONTINUE, Completion, inContext, Jump, OK } from '../runtime/return-codes';
import { parseScript } from '../syntax/parser';
import { asBoolean } from '../values/numbers';
import type { Value } from '../values/value';
import type { Frame } from '../variables/frame';
import { calculate } from './calculate';
import type { Js } from './code';
import { assignment, type Emitter, type Scope } from './emitter';
import { emitCondition, emitExpression, isCompilable } from './expression';
import type { Operand } from './operand';
import { traceError } from './unit';

// What the control commands are built from. An argument that is written out is compiled in place;
// one that is only known at run time is evaluated then.

/** How an error trace mentions a body: `place` is `"while" body` or the like. */
export interface BodyStyle {
  readonly place?: string;

  /** tclsh compiles this command in place only within a proc. */
  readonly needsProc?: boolean;
}

function isSeparateScript(out: Emitter, style: BodyStyle): boolean {
  return out.scope.isUncompiled || (style.needsProc === true && out.kind !== 'proc');
}

/** Emits a script argument, leaving its result in `target` if there is one. */
export function emitBody(
  out: Emitter,
  body: Operand,
  target: Js | undefined,
  style: BodyStyle = {},
  changes: Partial<Scope> = {},
): void {
  const { text, line } = body;
  if (line === undefined || text === undefined) {
    out.noteRunning();
    out.emit(assignment(target, out.call(evalAs, out.constant(out.interp), body.js, out.constant(style.place))));
    return;
  }
  const isSeparate = isSeparateScript(out, style);
  const scope = isSeparate ? { isUncompiled: false, place: style.place, outer: out.location } : {};
  const inline = out.location && { owner: out.location, text, line, isSeparate };
  out.within({ ...scope, ...changes, body: inline }, () =>
    out.script(parseScript(text, isSeparate ? 1 : line), target),
  );
}

export function evalAs(interp: Interp, script: Value, place: string | undefined, frame: Frame = interp.frame): Value {
  try {
    return interp.eval(script, frame);
  } catch (thrown) {
    throw inContext(thrown, place);
  }
}

/** Emits an expression argument, and gives its value or, for a test, a JavaScript boolean. */
export function emitExpressionOperand(out: Emitter, operand: Operand, as: 'value' | 'test'): Js {
  const { text, line } = operand;
  const tree = line === undefined || text === undefined ? undefined : parseExpression(text, line);
  if (line === undefined || text === undefined || !tree || !isCompilable(tree)) {
    const interp = out.constant(out.interp);
    const value = tree ? out.call(calculate, interp, out.constant(tree)) : `${interp}.expr(${operand.js})`;
    return as === 'test' ? out.call(asBoolean, value) : value;
  }
  const scope = out.scope.isUncompiled ? { isUncompiled: false, place: undefined, outer: out.location } : {};
  let js = '';
  const body = out.location && { owner: out.location, text, line, isSeparate: false };
  out.within({ ...scope, body }, () => {
    js = (as === 'test' ? emitCondition : emitExpression)(out, tree);
  });
  return js;
}

/** Emits one pass of the loop labelled `loop`. `continue` skips the rest of `build`. */
export function emitLoopPass(out: Emitter, loop: string, build: () => void): void {
  const pass = out.label();
  out.block(`${pass}: try`, () => out.within({ loop: { break: loop, continue: pass } }, build));
  out.block('catch (thrown)', () => {
    out.emit(`if (${out.call(endsLoop, 'thrown')}) break ${loop};`);
  });
  out.resumeLocation();
}

/** Emits the step of `for`, where `break` ends the loop, but `continue` is meant for a loop around it. */
export function emitLoopStep(out: Emitter, loop: string, build: () => void): void {
  out.block('try', () => out.within({ loop: { break: loop } }, build));
  out.emit(`catch (thrown) { if (${out.call(endsLoop, 'thrown')}) break ${loop}; throw thrown; }`);
  out.resumeLocation();
}

function endsLoop(thrown: unknown): boolean {
  if (thrown instanceof Jump && thrown.level === 0 && (thrown.code === BREAK || thrown.code === CONTINUE)) {
    return thrown.code === BREAK;
  }
  throw thrown;
}

/**
 * Emits a script whose every outcome is caught, and gives the variable that holds its `Completion`.
 * A failure of the statements in `prelude` counts as the script's.
 */
export function emitAttempt(out: Emitter, body: Operand, style: BodyStyle, prelude = ''): Js {
  const completion = out.temp();
  out.block('try', () => {
    out.emit(prelude);
    const barrier = { loop: undefined, canReturn: false, outer: undefined };
    emitBody(out, body, completion, style, isSeparateScript(out, style) ? barrier : { ...barrier, place: undefined });
    out.emit(`${completion} = ${out.call(Completion.ok, completion)};`);
  });
  let thrown = out.traced('thrown');
  if (body.line === undefined) {
    // Where tclsh compiles the command but not its script, the trace names the command.
    const itself = out.location &&
      !isSeparateScript(out, style) && { ...out.location, place: undefined, outer: undefined };
    thrown = itself ? out.call(traceError, 'thrown', out.constant(itself)) : 'thrown';
  }
  out.emit(`catch (thrown) { ${completion} = ${out.call(Completion.caught, thrown, out.constant(out.interp))}; }`);
  out.resumeLocation();
  return completion;
}

export function returnJump(value: Value): never {
  throw new Jump(OK, value, 1);
}

export function emitReturn(out: Emitter, value: Js): Js {
  out.emit(out.scope.canReturn ? `return ${value};` : `${out.call(returnJump, value)};`);
  return "''";
}
