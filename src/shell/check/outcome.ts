import { TclError } from '#tcl/errors';

/** The result of `action`, or the error that a script would get from it. */
export function outcomeOf<T>(action: () => T): T | TclError {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof TclError) return thrown;
    throw thrown;
  }
}

/** The message of the error that `action` gives, if it gives one. */
export function complaintOf(action: () => unknown): string | undefined {
  const outcome = outcomeOf(action);
  return outcome instanceof TclError ? outcome.message : undefined;
}
