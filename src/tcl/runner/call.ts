import type { CommandSpec } from '../declaration';
import type { Lease } from '../dispatch/call-site';
import { CallSite, EXPIRED } from '../dispatch/call-site';
import type { NativeCall } from '../dispatch/native-calls';
import { findNative } from '../dispatch/native-calls';
import { TclError } from '../errors';
import type { InlineBody } from '../runtime/call-stack';
import type { Location } from '../runtime/error-trace';
import { tailOf } from '../runtime/namespace';
import type { ParsedCommand, ParsedScript, SyntaxFault, Word } from '../syntax/tree';
import type { Frame } from '../variables/frame';
import type { Prepared } from './plan';
import { Plan } from './plan';
import type { Outcome, Run, Scope } from './scope';
import type { Argument } from './terms';
import { prepareWord, readAll, readExpanding } from './terms';

/** More than a short script has, and fewer than a package of some size. */
const MANY_COMMANDS = 300;
let boundCount = 0;

const NO_ACTION: Run = () => '';

/** One command of a script. It binds to what its name means when it first runs, and again if that changes. */
export class Call implements Location {
  readonly source: string;
  readonly line: number;
  readonly place: string | undefined;
  readonly outer: Location | undefined;
  readonly body: InlineBody | undefined;

  /** `action` holds for as long as the lease does. */
  lease: Lease = EXPIRED;
  action: Run = NO_ACTION;
  /** Set if it is bound to a built-in command, and if that has prepared the call. */
  native: NativeCall | undefined = undefined;
  prepared: Prepared | undefined = undefined;
  private args: Argument[] | undefined = undefined;
  private expands = false;
  private boundName: string | undefined = undefined;

  constructor(
    readonly parsed: ParsedCommand | SyntaxFault,
    private readonly scope: Scope,
  ) {
    this.source = parsed.source;
    this.line = parsed.line;
    this.place = scope.place;
    this.outer = scope.outer;
    this.body = scope.body;
  }

  run(frame: Frame): Outcome {
    frame.running = this;
    return (this.lease.isCurrent ? this.action : this.bind())(frame);
  }

  bind(): Run {
    const { parsed, scope } = this;
    if (!('words' in parsed)) {
      return () => {
        throw new TclError(parsed.message);
      };
    }
    const { interp, namespace } = scope.unit;
    const { words } = parsed;
    const name = words[0].expands || interp.steppers.length > 0 ? undefined : words[0].literal;
    if (this.args === undefined) this.prepareWords(words);
    if (++boundCount === MANY_COMMANDS) interp.host.onBusy?.();
    const args = this.args as Argument[];
    const native = name === undefined || this.expands ? undefined : findNative(namespace, name, args);
    // Only now, as looking may have loaded a package.
    this.lease = interp.leases.take(tailOf(name ?? ''));
    // Most often it was another command of the same name that came or went.
    if (this.action !== NO_ACTION && name === this.boundName && native?.command === this.native?.command)
      return this.action;
    this.boundName = name;
    this.native = native;
    this.prepared = undefined;
    if (native)
      this.action = this.callNative(
        native.command.spec,
        native.firstArgument > 0 ? args.slice(native.firstArgument) : args,
      );
    else if (name === undefined) this.action = this.callByValue(words, args);
    else
      this.action = new CallSite(namespace, name).calling(
        this.expands ? readExpanding(args, words.slice(1)) : readAll(args),
      );
    return this.action;
  }

  private prepareWords(words: readonly Word[]): void {
    this.args = [];
    for (let index = 1; index < words.length; index++) {
      this.args.push(prepareWord(words[index], this.scope, this));
      if (words[index].expands) this.expands = true;
    }
  }

  private callByValue(words: readonly Word[], args: readonly Argument[]): Run {
    const { interp } = this.scope.unit;
    const head = prepareWord(words[0], this.scope, this);
    if (this.expands || words[0].expands) {
      const readWords = readExpanding([head, ...args], words);
      return (frame) => interp.invoke(readWords(frame));
    }
    const readName = head.read;
    const readArguments = readAll(args);
    return (frame) => interp.call(readName(frame), readArguments(frame), frame.namespace);
  }

  private callNative(spec: CommandSpec, args: readonly Argument[]): Run {
    try {
      this.prepared = spec.prepare?.(args, new Plan(args, this.scope, this));
    } catch (error) {
      // A malformed call must fail when it runs, and not before: the ordinary call sees to that.
      if (!(error instanceof TclError)) throw error;
    }
    if (this.prepared) return this.prepared.run;
    const read = readAll(args);
    const { interp } = this.scope.unit;
    return (frame) => spec.run(read(frame), interp);
  }
}

export function prepareCalls({ commands, fault }: ParsedScript, scope: Scope): Call[] {
  const calls = commands.map((command) => new Call(command, scope));
  if (fault) calls.push(new Call(fault, scope));
  return calls;
}
