import type { Js } from '../compiler/code';
import type { Emitter } from '../compiler/emitter';
import { arrayOf, type Operand } from '../compiler/operand';
import { variableCode } from '../compiler/variable-code';
import type { CommandSpec } from '../declaration';
import type { Value } from '../values/value';
import { onVariable } from './on-variable';

/** Gives a variable's new value from its old one, if it had any, and the command's other arguments. */
export type Update = (old: Value | undefined, args: readonly Value[]) => Value;

interface UpdateOptions {
  /** Otherwise the variable may be unset. */
  readonly mustExist?: boolean;

  /** Gives an expression that makes the same change to the `Variable`'s draft, or is false and changes nothing. */
  readonly inPlace?: (out: Emitter, variable: Js, args: readonly Operand[]) => Js | undefined;
}

/** Both forms of a command whose first argument names a variable that it reads and then sets. */
export function updating(
  update: Update,
  { mustExist, inPlace }: UpdateOptions = {},
): Pick<CommandSpec, 'run' | 'prepare' | 'inline'> {
  return {
    ...onVariable((variable, frame, key, args) =>
      variable.set(frame, update(mustExist ? variable.get(frame, key) : variable.peek(frame, key), args), key),
    ),
    inline([name, ...rest], out, isResultUsed) {
      const variable = variableCode(out, name);
      const general = variable.set(out.call(update, mustExist ? variable.get : variable.peek, arrayOf(rest)));
      const shortCut = isResultUsed ? undefined : variable.itself && inPlace?.(out, variable.itself, rest);
      return shortCut ? `${shortCut} || ${general}` : general;
    },
  };
}
