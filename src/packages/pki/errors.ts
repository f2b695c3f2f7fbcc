import { PkiError } from '#engine/errors';
import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import { withOptionsFirst } from './arguments/options';

/** A `PkiError` reaches the script with its code as `errorCode`, such as `PKI KEY BAD_PASSWORD`. */
export function withTclErrors(command: CommandSpec): CommandSpec {
  return {
    ...command,
    run(args, interp) {
      try {
        return command.run(args, interp);
      } catch (error) {
        throw error instanceof PkiError ? new TclError(error.message, ['PKI', ...error.code.split(' ')]) : error;
      }
    },
  };
}

/** What all the commands for keys and certificates have in common. */
export function pkiCommand(command: CommandSpec): CommandSpec {
  return withTclErrors(withOptionsFirst(command));
}
