import type { Js } from '../compiler/code';
import { assignment, Emitter } from '../compiler/emitter';
import type { Operand } from '../compiler/operand';
import type { Location } from '../runtime/error-trace';
import type { Namespace } from '../runtime/namespace';
import { Jump } from '../runtime/return-codes';
import type { ParsedScript } from '../syntax/tree';
import { type Call, prepareCalls } from './call';
import type { Script } from './plan';
import type { Outcome, Run, Scope } from './scope';

/**
 * How often a script runs from its prepared form before it is compiled. Generated code is quicker only once V8 has
 * optimised it in turn, which few scripts live to see. Tests set the variable, to run the same cases both ways.
 */
const COMPILE_AFTER = Number(process.env.PKISH_COMPILE_AFTER ?? 2000);

/** Compiled code takes far less stack, which lets 1,000 nested calls fit. */
const DEEP_NESTING = 48;

/** A script: that of a proc or `eval`, an argument of a control command, or what stands between brackets. */
export class Body implements Script {
  /** Runs it from its prepared form, which the first run makes. */
  run: Run = (frame) => {
    this.commands();
    return this.run(frame);
  };

  private calls: readonly Call[] | undefined = undefined;
  private runs = 0;
  private compiled: Run | undefined = undefined;
  private compiledAt = -1;

  constructor(
    private readonly parse: () => ParsedScript,
    private readonly scope: Scope,
    private readonly owner: Location | undefined,
  ) {}

  get namespace(): Namespace {
    return this.scope.unit.namespace;
  }

  commands(): readonly Call[] {
    if (this.calls === undefined) {
      this.calls = prepareCalls(this.parse(), this.scope);
      this.run = walking(this.calls, this.owner);
    }
    return this.calls;
  }

  entry(): Run {
    const { interp } = this.scope.unit;
    if (this.compiledAt === interp.inlineEpoch) return this.compiled as Run;
    const isDeep = interp.stack.nesting > DEEP_NESTING && !this.scope.runsOnce;
    if (this.runs++ < COMPILE_AFTER && !isDeep) return this.run;
    const isProc = this.scope.unit.kind === 'proc' && this.owner === undefined;
    this.compiled = new Emitter(this.scope.unit, isProc, isDeep || COMPILE_AFTER === 0).compile(this.commands());
    // If a command that it relies on is redefined, it has to earn its next form anew.
    this.compiledAt = interp.inlineEpoch;
    this.runs = 0;
    return this.compiled;
  }

  /** A branch that was never taken is left out of the generated code. */
  emit(out: Emitter, _: readonly Operand[], target: Js | undefined): void {
    if (this.calls || out.isThorough) out.script(this.commands(), target);
    else out.emit(assignment(target, out.delegate(`${out.constant(this)}.entry()(frame)`)));
  }
}

function walking(calls: readonly Call[], owner: Location | undefined): Run {
  return (frame) => {
    let outcome: Outcome = '';
    for (let index = 0; index < calls.length; index++) {
      const call = calls[index];
      frame.running = call;
      outcome = (call.lease.isCurrent ? call.action : call.bind())(frame);
      if (typeof outcome === 'object' && outcome instanceof Jump) break;
    }
    frame.running = owner;
    return outcome;
  };
}
