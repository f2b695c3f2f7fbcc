import { type Callable, NativeCommand } from '../dispatch/callable';
import { Ensemble } from '../dispatch/ensemble';
import { TclError } from '../errors';
import { type Namespace, tailOf } from '../runtime/namespace';
import type { Word } from '../syntax/tree';
import { checkListLength } from '../values/limits';
import { asList } from '../values/list';
import type { Value } from '../values/value';
import type { Js } from './code';
import type { Emitter } from './emitter';
import { arrayOf, type Operand } from './operand';
import { emitWord } from './words';

/** Stands in for a command that does not exist, and leaves the call to the `unknown` handler. */
const MISSING: Callable = { invoke: (args, interp, calledAs) => interp.invoke([calledAs, ...args]) };

/** One call by name, which looks the name up again only after some command has changed. */
class CallSite {
  private command: Callable = MISSING;
  private epoch = -1;

  constructor(
    private readonly namespace: Namespace,
    private readonly name: string,
  ) {}

  resolve(): Callable {
    if (this.epoch !== this.namespace.interp.commandEpoch) {
      this.command = this.namespace.findCommand(this.name)?.entry ?? MISSING;
      this.epoch = this.namespace.interp.commandEpoch;
    }
    return this.command;
  }
}

/** Emits a command's substitutions, and gives the expression that calls it. */
export function emitCall(out: Emitter, words: readonly Word[], isResultUsed: boolean): Js {
  const name = words[0].expands || out.interp.steppers.length > 0 ? undefined : words[0].literal;
  if (name !== undefined && !words.some((word) => word.expands)) {
    const args = words.slice(1).map((word) => emitWord(out, word));
    return emitNamedCall(out, name, args, isResultUsed);
  }
  const array = emitWordArray(out, words.slice(name === undefined ? 0 : 1));
  if (name !== undefined) return lateBoundCall(out, name, array);
  out.noteRunning();
  return `${out.constant(out.interp)}.invoke(${array})`;
}

function emitWordArray(out: Emitter, words: readonly Word[]): Js {
  if (!words.some((word) => word.expands)) return arrayOf(words.map((word) => emitWord(out, word)));
  const array = out.temp('[]');
  for (const word of words) {
    const { js } = emitWord(out, word);
    out.emit(word.expands ? `${out.call(expandInto, array, js)};` : `${array}.push(${js});`);
  }
  return array;
}

export function expandInto(words: Value[], value: Value): void {
  const elements = asList(value);
  checkListLength(words.length + elements.length);
  for (let index = 0; index < elements.length; index++) words.push(elements.at(index));
}

/** A native command is bound now, and compiled in place if it can be; any other is found at run time. */
export function emitNamedCall(out: Emitter, name: string, args: readonly Operand[], isResultUsed = true): Js {
  let command = out.namespace.findCommand(name)?.origin;
  let rest = args;
  const reliedOn = [tailOf(name)];
  while (command instanceof Ensemble && !command.traces && rest[0]?.text !== undefined) {
    command = command.nativeTarget(rest[0].text);
    rest = rest.slice(1);
    if (command) reliedOn.push(command.fullName);
  }
  if (!(command instanceof NativeCommand) || command.traces || !command.accepts(rest.length)) {
    return lateBoundCall(out, name, arrayOf(args));
  }
  out.relyOn([...reliedOn, command.fullName]);
  const inlined = tryInline(out, command, rest, isResultUsed);
  if (inlined !== undefined) return inlined;
  out.noteRunning();
  return `${out.constant(command.spec)}.run(${arrayOf(rest)}, ${out.constant(out.interp)})`;
}

function tryInline(
  out: Emitter,
  { spec }: NativeCommand,
  args: readonly Operand[],
  isResultUsed: boolean,
): Js | undefined {
  if (spec.inline === undefined) return undefined;
  const start = out.emit('');
  try {
    const js = spec.inline(args, out, isResultUsed);
    if (js !== undefined) return js;
  } catch (error) {
    // A malformed call must fail when it runs, and not before: the ordinary call sees to that.
    if (!(error instanceof TclError)) throw error;
  }
  out.discardFrom(start);
  return undefined;
}

function lateBoundCall(out: Emitter, name: string, args: Js): Js {
  out.noteRunning();
  const site = out.constant(new CallSite(out.namespace, name));
  return `${site}.resolve().invoke(${args}, ${out.constant(out.interp)}, ${out.constant(name)})`;
}
