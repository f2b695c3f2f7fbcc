import { variableCode } from '../compiler/variable-code';
import type { CommandSpec } from '../declaration';
import { TclError } from '../errors';
import type { Value } from '../values/value';

/** What a command read: its own result, and a value or a gap for each variable. */
export interface Reading {
  readonly result: Value;
  readonly values: readonly (Value | undefined)[];
}

/** The first of the errors so far. What is no error, such as `exit` in a trace, is not held back. */
function firstFailure(earlier: TclError | undefined, thrown: unknown): TclError {
  if (thrown instanceof TclError) return earlier ?? thrown;
  throw thrown;
}

/**
 * Both forms of a command that reads its input by a format, and sets the variables named after them.
 * If one cannot be set, `scan` still sets the rest before it fails, while `binary scan` stops there.
 */
export function assigning(
  read: (input: Value, format: Value, variableCount: number) => Reading,
  onFailure: 'stop' | 'set the rest' = 'stop',
): Required<Pick<CommandSpec, 'run' | 'inline'>> {
  return {
    run([input, format, ...names], interp) {
      const { result, values } = read(input, format, names.length);
      let failure: TclError | undefined;
      for (const [index, name] of names.entries()) {
        const value = values[index];
        try {
          if (value !== undefined) interp.setVar(name, value);
        } catch (thrown) {
          if (onFailure === 'stop') throw thrown;
          failure = firstFailure(failure, thrown);
        }
      }
      if (failure) throw failure;
      return result;
    },
    inline([input, format, ...names], out) {
      const reading = out.temp(out.call(read, input.js, format.js, `${names.length}`));
      const failure = onFailure === 'stop' ? undefined : out.temp('undefined');
      for (const [index, name] of names.entries()) {
        const value = `${reading}.values[${index}]`;
        const assignment = `if (${value} !== undefined) ${variableCode(out, name).set(value)};`;
        if (failure === undefined) out.emit(assignment);
        else
          out.emit(
            `try { ${assignment} } catch (thrown) { ${failure} = ${out.call(firstFailure, failure, 'thrown')}; }`,
          );
      }
      if (failure !== undefined) out.emit(`if (${failure} !== undefined) throw ${failure};`);
      return `${reading}.result`;
    },
  };
}
