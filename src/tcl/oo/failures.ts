import { TclError } from '../errors';
import type { Value } from '../values/value';

export function ooError(code: string, message: string): TclError {
  return new TclError(message, ['TCL', 'OO', code]);
}

export function misuse(message: string): TclError {
  return ooError('MONKEY_BUSINESS', message);
}

/** For a method that is missing, or of the wrong kind. */
export function methodError(message: string, name: Value): TclError {
  return new TclError(message, ['TCL', 'LOOKUP', 'METHOD', name]);
}
