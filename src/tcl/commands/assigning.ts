import { variableCode } from '../compiler/variable-code';
import type { CommandSpec } from '../declaration';
import type { Value } from '../values/value';

/** What a command read: its own result, and a value or a gap for each variable. */
export interface Reading {
  readonly result: Value;
  readonly values: readonly (Value | undefined)[];
}

/** Both forms of a command that reads its input by a format, and sets the variables named after them. */
export function assigning(
  read: (input: Value, format: Value, variableCount: number) => Reading,
): Required<Pick<CommandSpec, 'run' | 'inline'>> {
  return {
    run([input, format, ...names], interp) {
      const { result, values } = read(input, format, names.length);
      for (const [index, name] of names.entries()) {
        const value = values[index];
        if (value !== undefined) interp.setVar(name, value);
      }
      return result;
    },
    inline([input, format, ...names], out) {
      const reading = out.temp(out.call(read, input.js, format.js, `${names.length}`));
      for (const [index, name] of names.entries()) {
        const value = `${reading}.values[${index}]`;
        out.emit(`if (${value} !== undefined) ${variableCode(out, name).set(value)};`);
      }
      return `${reading}.result`;
    },
  };
}
