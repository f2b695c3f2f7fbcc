import type { CommandSpec } from '../declaration';
import type { Value } from '../values/value';

/** Both forms of a command that is a function of a few arguments. Compiled calls need no array for them. */
export function direct(compute: (...args: Value[]) => Value): Pick<CommandSpec, 'run' | 'inline'> {
  return {
    run: (args) => compute(...args),
    inline: (args, out) => out.call(compute, ...args.map((arg) => arg.js)),
  };
}
