import { TclError } from '../errors';
import type { Interp } from '../interp';
import type { Namespace } from '../runtime/namespace';
import type { ParsedCommand, ParsedScript } from '../syntax/tree';
import type { Value } from '../values/value';
import type { Frame, Layout } from '../variables/frame';
import type { VariableSite } from '../variables/site';
import { emitCall } from './calls';
import { Code, type Js } from './code';
import type { Operand } from './operand';
import { type Location, traceError, Unit } from './unit';

/**
 * Compiles a call in place: emits its statements and gives the expression for its result.
 * It may give undefined to decline, and the command's `run` is then called as usual.
 */
export type Inliner = (args: readonly Operand[], out: Emitter, isResultUsed: boolean) => Js | undefined;

/** What surrounds the commands being compiled. */
export interface Scope {
  /** tclsh would run these commands without compiling them, which shows in error traces. */
  readonly isUncompiled: boolean;
  readonly place?: Location['place'];
  readonly outer?: Location;
  readonly body?: Location['body'];

  /** The labels that `break` and `continue` can leave by, unless a `catch` is in the way. */
  readonly loop?: { readonly break: string; readonly continue?: string };

  /** `return` can be a JavaScript return. */
  readonly canReturn: boolean;
}

/** `top` is one command of the main script, and `command` one call with arguments that are now known. */
export type UnitKind = 'proc' | 'script' | 'top' | 'command';

/** Compiles parsed commands for one namespace and, within a proc, one layout of locals. */
export class Emitter extends Code {
  readonly interp: Interp;
  readonly namespace: Namespace;
  readonly layout: Layout | undefined;
  readonly variableSites = new Map<string, VariableSite>();
  scope: Scope;
  private readonly locations: Location[] = [];
  private current = -1;
  private bindings = 0;

  constructor(
    { namespace, layout }: Pick<Frame, 'namespace' | 'layout'>,
    readonly kind: UnitKind,
  ) {
    super();
    this.interp = namespace.interp;
    this.namespace = namespace;
    this.layout = layout;
    this.scope = { isUncompiled: kind === 'top' || kind === 'command', canReturn: kind === 'proc' };
  }

  /** The command being compiled. */
  get location(): Location | undefined {
    return this.locations[this.current];
  }

  /** Makes a unit of whatever `build` emits and gives. */
  compile(build: () => Js): Unit {
    if (this.layout) this.emit('slots = frame.widened();');
    this.block('try', () => this.emit(`return ${build()};`));
    this.emit(`catch (thrown) { throw ${this.traced('thrown')}; }`);
    return new Unit(this.namespace, this.link());
  }

  /** An expression for `thrown` with the running commands added to its trace. */
  traced(thrown: Js): Js {
    return this.call(traceError, thrown, `${this.constant(this.locations)}[at]`);
  }

  /** Emits a script, leaving its result in `target` if there is one. */
  script({ commands, fault }: ParsedScript, target: Js | undefined): void {
    if (commands.length === 0) this.emit(assignment(target, "''"));
    for (const command of commands) this.statement(command, command === commands.at(-1) ? target : undefined);
    if (fault) this.at(fault, () => this.emit(`${this.call(fail, this.constant(fault.message))};`));
    this.resumeLocation();
  }

  /** Emits `[commands]`, and gives the variable that holds the result. */
  substitution(commands: readonly ParsedCommand[]): Js {
    const target = this.temp();
    const nested = this.scope.isUncompiled ? { place: undefined, outer: this.location } : {};
    this.within(nested, () => this.script({ commands }, target));
    return target;
  }

  within(changes: Partial<Scope>, build: () => void): void {
    const { scope } = this;
    this.scope = { ...scope, ...changes };
    try {
      build();
    } finally {
      this.scope = scope;
    }
  }

  /** Marks the command being compiled as the running one again, after others within it. */
  resumeLocation(): void {
    this.emit(`at = ${this.current};`);
  }

  /** Comes before a call that may run a script, which `info frame` can then trace back to this command. */
  noteRunning(): void {
    if (this.location) this.emit(`frame.running = ${this.constant(this.location)};`);
  }

  /** Notes that the code assumes the present meaning of these command names. */
  relyOn(names: readonly string[]): void {
    this.bindings++;
    for (const name of names) this.interp.inlinedNames.add(name);
  }

  private statement(command: ParsedCommand, target: Js | undefined): void {
    this.at(command, () => {
      const { bindings } = this;
      const guard = this.emit('{');
      this.withTemps(() => this.emit(assignment(target, emitCall(this, command.words, target !== undefined))));
      this.emit('}');
      if (this.bindings === bindings) return;
      // An earlier command of this very unit may have redefined one that was bound here.
      const interp = this.constant(this.interp);
      const afresh = this.call(runAfresh, interp, this.constant(command.source));
      const isStale = `${interp}.inlineEpoch !== ${this.constant(this.interp.inlineEpoch)}`;
      this.replace(guard, `if (${isStale}) ${assignment(target, afresh)} else {`);
    });
  }

  private at({ source, line }: Pick<Location, 'source' | 'line'>, build: () => void): void {
    const { current } = this;
    const { place, outer, body } = this.scope;
    this.current = this.locations.push({ source, line, place, outer, body }) - 1;
    this.resumeLocation();
    build();
    this.current = current;
  }
}

export function assignment(target: Js | undefined, value: Js): string {
  return target === undefined ? `${value};` : `${target} = ${value};`;
}

function fail(message: string): never {
  throw new TclError(message);
}

function runAfresh(interp: Interp, source: string): Value {
  try {
    return interp.eval(source);
  } catch (thrown) {
    if (thrown instanceof TclError) thrown.commandLogged = true;
    throw thrown;
  }
}
