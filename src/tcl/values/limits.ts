import { TclError } from '../errors';

/** V8's longest string. */
export const MAX_TEXT_LENGTH = 2 ** 29 - 24;

/** V8 ends the process, with no error to catch, when an array grows to about twice this. */
export const MAX_LIST_LENGTH = 2 ** 26;

/** Call before building a string whose size the script chose. */
export function checkTextLength(length: number): void {
  if (length > MAX_TEXT_LENGTH) {
    throw new TclError(`result exceeds max size for a Tcl value (${MAX_TEXT_LENGTH} bytes)`, ['TCL', 'MEMORY']);
  }
}

/** Call before building a list whose size the script chose. */
export function checkListLength(length: number): void {
  if (length > MAX_LIST_LENGTH) {
    throw new TclError(`max length of a Tcl list (${MAX_LIST_LENGTH} elements) exceeded`, ['TCL', 'MEMORY']);
  }
}

/** The text of a list takes quadratic time in its depth. */
export const MAX_LIST_DEPTH = 20_000;

export function listTooDeep(): TclError {
  return new TclError(`a list nested over ${MAX_LIST_DEPTH} deep cannot be made into text`, ['TCL', 'LIMIT', 'DEPTH']);
}

export const MAX_SCRIPT_BYTES = 128 << 20;

export function scriptTooLarge(what: string): TclError {
  const message = `${what} is over the limit of ${MAX_SCRIPT_BYTES >> 20} MiB for a script: is it one?`;
  return new TclError(message, ['TCL', 'MEMORY']);
}
