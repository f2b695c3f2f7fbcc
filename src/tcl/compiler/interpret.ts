/** Runs a command straight from its parse tree, which is quicker than compiling it to run once. */

import { NativeCommand } from '../dispatch/callable';
import { Ensemble } from '../dispatch/ensemble';
import type { Interp } from '../interp';
import type { Namespace } from '../runtime/namespace';
import type { ParsedCommand, Part } from '../syntax/tree';
import { appendValue } from '../values/text';
import { asKey, type Value } from '../values/value';
import { readVariable } from '../variables/access';
import { expandInto } from './calls';
import { traceError } from './unit';

/** Whether neither a command nor any substituted within it has bodies. */
export function isStraightLine({ words }: ParsedCommand, namespace: Namespace): boolean {
  let command = namespace.findCommand(words[0].literal ?? '')?.origin;
  if (command instanceof Ensemble) command = command.nativeTarget(words[1]?.literal ?? '');
  if (command instanceof NativeCommand && command.spec.hasBodies) return false;
  const isStraight = (part: Part): boolean => {
    if (typeof part === 'string') return true;
    if (part.kind === 'variable') return part.index?.every(isStraight) ?? true;
    return part.commands.every((nested) => isStraightLine(nested, namespace));
  };
  return words.every((word) => word.parts.every(isStraight));
}

/** A trace names the innermost command that failed and, if it `tracesAll`, those that it was substituted into. */
export function interpret(interp: Interp, command: ParsedCommand, tracesAll: boolean): Value {
  let innermost = command;
  const run = (current: ParsedCommand): Value => {
    if (tracesAll && current !== command) return interpret(interp, current, true);
    const outer = innermost;
    innermost = current;
    const words: Value[] = [];
    for (const word of current.words) {
      const value = substitute(interp, word.parts, run);
      if (word.expands) expandInto(words, value);
      else words.push(value);
    }
    interp.frame.running = current;
    const result = interp.invoke(words);
    innermost = outer;
    return result;
  };
  try {
    return run(command);
  } catch (thrown) {
    throw traceError(thrown, { source: innermost.source, line: innermost.line, place: undefined, outer: undefined });
  }
}

/** The value of a word's parts. A lone substitution keeps its typed form. */
export function substitute(interp: Interp, parts: readonly Part[], run: (command: ParsedCommand) => Value): Value {
  let result: Value = '';
  for (const part of parts) {
    let value: Value = '';
    if (typeof part === 'string') value = part;
    else if (part.kind === 'script') for (const command of part.commands) value = run(command);
    else value = readVariable(interp.frame, part.name, part.index && asKey(substitute(interp, part.index, run)));
    result = appendValue(result, value);
  }
  return result;
}
