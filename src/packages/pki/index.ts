import type { NativePackage } from '../../tcl/command';
import { certificateCommands } from './commands/certificates';
import { cipherCommands } from './commands/ciphers';
import { crlCommands } from './commands/crls';
import { helperCommands } from './commands/helpers';
import { inspectCommands } from './commands/inspect';
import { keyCommands } from './commands/keys';
import { nameHelperCommands } from './commands/name-helpers';
import { pemCommands } from './commands/pem';
import { requestCommands } from './commands/requests';
import { serverCommands } from './commands/servers';
import { signatureCommands } from './commands/signatures';
import { validationCommands } from './commands/validation';
import { withTclErrors } from './errors';
import { defineOidArray } from './oids';

export const pki: NativePackage = {
  commands: [
    ...keyCommands,
    ...cipherCommands,
    ...signatureCommands,
    ...requestCommands,
    ...certificateCommands,
    ...validationCommands,
    ...crlCommands,
    ...serverCommands,
    ...pemCommands,
    ...inspectCommands,
    ...helperCommands,
    ...nameHelperCommands,
  ].map(withTclErrors),
  setup: defineOidArray,
};
