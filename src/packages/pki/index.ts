import { PkiError } from '../../engine/errors';
import type { CommandSpec, NativePackage } from '../../tcl/command';
import { TclError } from '../../tcl/errors';
import { certificateCommands } from './commands/certificates';
import { cipherCommands } from './commands/ciphers';
import { helperCommands } from './commands/helpers';
import { keyCommands } from './commands/keys';
import { nameHelperCommands } from './commands/name-helpers';
import { pemCommands } from './commands/pem';
import { requestCommands } from './commands/requests';
import { signatureCommands } from './commands/signatures';
import { validationCommands } from './commands/validation';
import { defineOidArray } from './oids';

export const pki: NativePackage = {
  commands: [
    ...keyCommands,
    ...cipherCommands,
    ...signatureCommands,
    ...requestCommands,
    ...certificateCommands,
    ...validationCommands,
    ...pemCommands,
    ...helperCommands,
    ...nameHelperCommands,
  ].map(withTclErrors),
  setup: defineOidArray,
};

/** A `PkiError` reaches the script with its code as `errorCode`, such as `PKI KEY BAD_PASSWORD`. */
function withTclErrors(command: CommandSpec): CommandSpec {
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
