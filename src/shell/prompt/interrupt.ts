import { createContext, Script } from 'node:vm';
import { errnoOf } from '#tcl/io/posix-error';

export const INTERRUPTED = Symbol('interrupted');

const context = createContext({});
const callWork = new Script('work()');

/** Runs work that Ctrl-C, or the end of a time limit, can stop. Stopping it runs no `catch` or `finally` block. */
export function interruptibly<T>(work: () => T, limitMs?: number): T | typeof INTERRUPTED {
  context.work = work;
  try {
    return callWork.runInContext(context, { breakOnSigint: true, displayErrors: false, timeout: limitMs });
  } catch (thrown) {
    if (/^ERR_SCRIPT_EXECUTION_(?:INTERRUPTED|TIMEOUT)$/.test(errnoOf(thrown) ?? '')) return INTERRUPTED;
    throw thrown;
  }
}
