import { Command, NativeCommand } from '../dispatch/command';
import { Ensemble } from '../dispatch/ensemble';
import { TclError } from '../errors';
import type { Interp } from '../interp';
import { type Namespace, tailOf } from '../namespace';
import type { Word } from '../syntax/tree';
import { listItems } from '../values/list';
import type { Value } from '../values/value';
import type { Js } from './code';
import type { Emitter } from './emitter';
import { arrayOf, type Operand } from './operand';
import { emitWord } from './words';

/** Stands in for a command that does not exist, and leaves the call to the `unknown` handler. */
class MissingCommand extends Command {
  override invoke(args: readonly Value[], interp: Interp, calledAs: string): Value {
    return interp.invoke([calledAs, ...args]);
  }
}

const MISSING = new MissingCommand();

/** One call by name, which looks the name up again only after some command has changed. */
class CallSite {
  private command: Command = MISSING;
  private epoch = -1;

  constructor(
    private readonly namespace: Namespace,
    private readonly name: string,
  ) {}

  resolve(): Command {
    if (this.epoch !== this.namespace.interp.commandEpoch) {
      this.command = this.namespace.findCommand(this.name) ?? MISSING;
      this.epoch = this.namespace.interp.commandEpoch;
    }
    return this.command;
  }
}

/** Emits a command's substitutions, and gives the expression that calls it. */
export function emitCall(out: Emitter, words: readonly Word[]): Js {
  const name = words[0].expands ? undefined : words[0].literal;
  if (name !== undefined && !words.some((word) => word.expands)) {
    const args = words.slice(1).map((word) => emitWord(out, word));
    return emitNamedCall(out, name, args);
  }
  const values = words.slice(name === undefined ? 0 : 1).map((word) => {
    const { js } = emitWord(out, word);
    return word.expands ? `...${out.temp(out.call(listItems, js))}` : js;
  });
  const array = `[${values.join(', ')}]`;
  return name === undefined ? `${out.constant(out.interp)}.invoke(${array})` : lateBoundCall(out, name, array);
}

/** A native command is bound now, and compiled in place if it can be; any other is found at run time. */
export function emitNamedCall(out: Emitter, name: string, args: readonly Operand[]): Js {
  let command = out.namespace.findCommand(name)?.origin;
  let rest = args;
  const reliedOn = [tailOf(name)];
  while (command instanceof Ensemble && rest[0]?.text !== undefined) {
    command = command.nativeTarget(rest[0].text);
    rest = rest.slice(1);
    if (command) reliedOn.push(command.fullName);
  }
  if (!(command instanceof NativeCommand) || !command.accepts(rest.length)) {
    return lateBoundCall(out, name, arrayOf(args));
  }
  out.relyOn([...reliedOn, command.fullName]);
  return (
    tryInline(out, command, rest) ?? `${out.constant(command.spec)}.run(${arrayOf(rest)}, ${out.constant(out.interp)})`
  );
}

function tryInline(out: Emitter, { spec }: NativeCommand, args: readonly Operand[]): Js | undefined {
  if (spec.inline === undefined) return undefined;
  const start = out.emit('');
  try {
    const js = spec.inline(args, out);
    if (js !== undefined) return js;
  } catch (error) {
    // A malformed call must fail when it runs, and not before: the ordinary call sees to that.
    if (!(error instanceof TclError)) throw error;
  }
  out.discardFrom(start);
  return undefined;
}

function lateBoundCall(out: Emitter, name: string, args: Js): Js {
  const site = out.constant(new CallSite(out.namespace, name));
  return `${site}.resolve().invoke(${args}, ${out.constant(out.interp)}, ${out.constant(name)})`;
}
