import type { CommandSpec } from '../command';
import { arrayOf } from '../compiler/operand';
import { variableCode } from '../compiler/variables';
import type { Value } from '../values/value';

/** Gives a variable's new value from its old one, if it had any, and the command's other arguments. */
export type Update = (old: Value | undefined, args: readonly Value[]) => Value;

/**
 * Both forms of a command whose first argument names a variable that it reads and then sets.
 * Unless it `mustExist`, the variable may be unset.
 */
export function updating(update: Update, mustExist = false): Pick<CommandSpec, 'run' | 'inline'> {
  return {
    run([name, ...rest], interp) {
      return interp.setVar(name, update(mustExist ? interp.getVar(name) : interp.peekVar(name), rest));
    },
    inline([name, ...rest], out) {
      const variable = variableCode(out, name);
      return variable.set(out.call(update, mustExist ? variable.get : variable.peek, arrayOf(rest)));
    },
  };
}
