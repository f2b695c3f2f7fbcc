import { TclError } from './errors';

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
