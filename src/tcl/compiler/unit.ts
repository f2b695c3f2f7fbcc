import { asTclError } from '../errors';
import type { RunningCommand } from '../runtime/call-stack';
import type { Namespace } from '../runtime/namespace';
import { addPlace } from '../runtime/return-codes';
import type { Value } from '../values/value';
import type { Frame } from '../variables/frame';

/** A script, proc body or expression compiled to a JavaScript function. */
export class Unit {
  private readonly epoch: number;

  constructor(
    private readonly namespace: Namespace,
    readonly run: (frame: Frame) => Value,
  ) {
    this.epoch = namespace.interp.inlineEpoch;
  }

  /** False in another namespace, or once a command that it compiled in place has been redefined. */
  isValidIn(namespace: Namespace): boolean {
    return this.namespace === namespace && this.epoch === namespace.interp.inlineEpoch;
  }
}

/**
 * A command of a unit, for error traces. As in tclsh, a trace names only the innermost command of
 * each script, where the bodies that tclsh compiles in place count as part of the script around them.
 */
export interface Location extends RunningCommand {
  /** The script that the command is in, such as `"foreach" body`, if the trace mentions it. */
  readonly place: string | undefined;

  /** The next command that the trace names. */
  readonly outer: Location | undefined;
}

/** Adds the commands that were running to an error's trace. Gives back what to throw. */
export function traceError(thrown: unknown, innermost: Location | undefined): unknown {
  if (!(thrown instanceof Error)) return thrown;
  const error = asTclError(thrown);
  for (let location = innermost; location !== undefined; location = location.outer) {
    if (!error.commandLogged) {
      error.addCommand(location.source);
      error.line = location.line;
    }
    error.commandLogged = false;
    if (location.place !== undefined) addPlace(error, location.place);
  }
  return error;
}
