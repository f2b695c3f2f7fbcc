import type { CommandSpec } from '../declaration';
import type { Prepared } from '../runner/plan';
import type { Read } from '../runner/scope';
import type { Argument } from '../runner/terms';
import type { Value } from '../values/value';

type Compute = (...args: Value[]) => Value;

/** Declares a command that is a function of a few arguments, so that its calls need no array for them. */
export function direct(compute: Compute): Required<Pick<CommandSpec, 'run' | 'prepare' | 'inline'>> {
  return {
    run: (args) => compute(...args),
    prepare: (args) => prepareDirect(compute, args),
    inline: (args, out) => out.call(compute, ...args.map((arg) => arg.js)),
  };
}

export function prepareDirect(compute: Compute, args: readonly Argument[]): Prepared | undefined {
  if (args.length === 0 || args.length > 3) return undefined;
  return { run: callWith(compute, args[0].read, args[1]?.read, args[2]?.read) };
}

function callWith(compute: Compute, a: Read, b?: Read, c?: Read): Read {
  if (b === undefined) return (frame) => compute(a(frame));
  return c === undefined ? (frame) => compute(a(frame), b(frame)) : (frame) => compute(a(frame), b(frame), c(frame));
}
