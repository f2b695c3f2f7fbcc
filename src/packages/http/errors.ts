import { TclError } from '#tcl/errors';

/** For the failures that Tcl's http package has no error code for, or misses. */
export function httpError(code: 'BAD_HEADER' | 'BAD_RESPONSE' | 'TIMEOUT' | 'TRUNCATED', message: string): TclError {
  return new TclError(message, ['HTTP', code]);
}
