import type { CommandSpec } from '../declaration';
import { parseExpression } from '../expr/expression-parser';
import type { Interp } from '../interp';
import { Evaluation } from '../runtime/call-stack';
import { parseScript } from '../syntax/parser';
import type { ParsedScript } from '../syntax/tree';
import { TclList } from '../values/list';
import { TextCache } from '../values/text-cache';
import { str, type Value } from '../values/value';
import type { Frame } from '../variables/frame';
import { calculate } from './calculate';
import type { Js } from './code';
import { Emitter, type Inliner, type UnitKind } from './emitter';
import { emitExpression, isCompilable } from './expression';
import { interpret, isStraightLine } from './interpret';
import { KnownOperand } from './operand';
import { traceError, type Unit } from './unit';

export function compileScript(frame: Frame, script: ParsedScript, kind: UnitKind): Unit {
  const out = new Emitter(frame, kind);
  return out.compile(() => {
    const result = out.temp();
    out.script(script, result);
    return result;
  });
}

/** The scripts and expressions that were known only at run time. One that has run just once has no unit yet. */
export class CompiledTexts {
  readonly scripts = new TextCache<Unit | null>(1 << 17);
  readonly expressions = new TextCache<Unit | null>(1 << 16);
}

function compiledFor({ layout, namespace }: Frame): CompiledTexts {
  const owner = layout ?? namespace;
  owner.compiled ??= new CompiledTexts();
  return owner.compiled;
}

/** Runs a script in the current frame. */
export function evaluateScript(interp: Interp, script: Value): Value {
  if (script instanceof TclList) return evaluateList(interp, script);
  const { frame } = interp;
  const { scripts } = compiledFor(frame);
  const text = str(script);
  const unit = scripts.get(text);
  if (unit?.isValidIn(frame.namespace)) return unit.run(frame);
  if (unit === undefined) {
    scripts.set(text, null);
    return evaluateOnce(interp, text, 'script');
  }
  return (scripts.set(text, compileScript(frame, parseScript(text), 'script')) as Unit).run(frame);
}

/** A list is one command whose words are already apart, and they keep their typed forms. */
function evaluateList(interp: Interp, words: TclList): Value {
  try {
    return interp.invoke(words.items());
  } catch (thrown) {
    if (!(thrown instanceof Error)) throw thrown;
    throw traceError(thrown, { source: str(words), line: 1, place: undefined, outer: undefined });
  }
}

/** Runs a file's text, or what the user typed or piped in, in the current frame. */
export function evaluateInput(
  interp: Interp,
  text: string,
  kind: 'script' | 'top',
  { file, firstLine }: { file?: string; firstLine?: number } = {},
): Value {
  const evaluation = new Evaluation(interp, text, interp.frame, file);
  try {
    return evaluateOnce(interp, text, kind, firstLine);
  } finally {
    evaluation.end();
  }
}

/** Runs a script that may never run again, compiling only the commands that have bodies. */
function evaluateOnce(interp: Interp, text: string, kind: 'script' | 'top', firstLine = 1): Value {
  const { commands, fault } = parseScript(text, firstLine);
  const compileAndRun = (piece: ParsedScript): Value => compileScript(interp.frame, piece, kind).run(interp.frame);
  let result: Value = '';
  for (const command of commands) {
    const isStraight = isStraightLine(command, interp.frame.namespace);
    result = isStraight ? interpret(interp, command, kind === 'top') : compileAndRun({ commands: [command] });
  }
  return fault ? compileAndRun({ commands: [], fault }) : result;
}

export function evaluateExpression(interp: Interp, expression: Value): Value {
  if (typeof expression === 'number') return expression;
  const { frame } = interp;
  const { expressions } = compiledFor(frame);
  const text = str(expression);
  const unit = expressions.get(text);
  if (unit?.isValidIn(frame.namespace)) return unit.run(frame);
  const tree = parseExpression(text);
  if (unit === undefined || !isCompilable(tree)) {
    expressions.set(text, null);
    return calculate(interp, tree);
  }
  const out = new Emitter(frame, 'script');
  const compiled = out.compile(() => emitExpression(out, tree));
  expressions.set(text, compiled);
  return compiled.run(frame);
}

/**
 * Gives a control command both its forms from its inliner, which may decline only for want of an
 * argument's text. An ordinary call knows them all, so it compiles the call and runs that.
 */
export function compiledInPlace(inline: Inliner): Pick<CommandSpec, 'run' | 'inline' | 'hasBodies'> {
  const run = (args: readonly Value[], interp: Interp): Value => {
    const out = new Emitter(interp.frame, 'command');
    const operands = args.map((value) => new KnownOperand(out, value));
    return out.compile(() => inline(operands, out, true) as Js).run(interp.frame);
  };
  return { run, inline, hasBodies: true };
}
