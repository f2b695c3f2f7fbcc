import type { CommandSpec } from '../command';
import { parseExpression } from '../expr/parser';
import type { Interp } from '../interp';
import type { Namespace } from '../namespace';
import { parseScript } from '../syntax/parser';
import type { ParsedScript } from '../syntax/tree';
import { TclList } from '../values/list';
import { str, type Value } from '../values/value';
import type { Js } from './code';
import { Emitter, type Inliner, type UnitKind } from './emitter';
import { emitExpression } from './expression';
import { KnownOperand } from './operand';
import { traceError, type Unit } from './unit';

export function compileScript(namespace: Namespace, script: ParsedScript, kind: UnitKind): Unit {
  const out = new Emitter(namespace, kind);
  return out.compile(() => {
    const result = out.temp();
    out.script(script, result);
    return result;
  });
}

/** Runs a script in the current frame. */
export function evaluateScript(interp: Interp, script: Value): Value {
  if (script instanceof TclList) return evaluateList(interp, script);
  const { namespace } = interp.frame;
  const text = str(script);
  let unit = namespace.scripts.get(text);
  if (!unit?.isValidIn(namespace))
    unit = namespace.scripts.set(text, compileScript(namespace, parseScript(text), 'script'));
  return unit.run(interp.frame);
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

/** Runs a script that will not run again, compiling each command only when those before it have run. */
export function evaluateOnce(interp: Interp, text: string, kind: 'script' | 'top', firstLine = 1): Value {
  const { commands, fault } = parseScript(text, firstLine);
  const run = (piece: ParsedScript): Value => compileScript(interp.frame.namespace, piece, kind).run(interp.frame);
  let result: Value = '';
  for (const command of commands) result = run({ commands: [command] });
  return fault ? run({ commands: [], fault }) : result;
}

export function evaluateExpression(interp: Interp, expression: Value): Value {
  if (typeof expression === 'number') return expression;
  const { namespace } = interp.frame;
  const text = str(expression);
  let unit = namespace.expressions.get(text);
  if (!unit?.isValidIn(namespace)) {
    const out = new Emitter(namespace, 'script');
    const tree = parseExpression(text);
    unit = namespace.expressions.set(
      text,
      out.compile(() => emitExpression(out, tree)),
    );
  }
  return unit.run(interp.frame);
}

/**
 * Gives a control command both its forms from its inliner, which may decline only for want of an
 * argument's text. An ordinary call knows them all, so it compiles the call and runs that.
 */
export function compiledInPlace(inline: Inliner): Pick<CommandSpec, 'run' | 'inline'> {
  const run = (args: readonly Value[], interp: Interp): Value => {
    const out = new Emitter(interp.frame.namespace, 'command');
    const operands = args.map((value) => new KnownOperand(out, value));
    return out.compile(() => inline(operands, out) as Js).run(interp.frame);
  };
  return { run, inline };
}
