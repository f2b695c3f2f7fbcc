import { TclError } from '#tcl/errors';

/** For a host that could not be found. `failure` is Node's code. */
export function lookupError(context: string, host: string, failure: string): TclError {
  const isUnknown = failure !== 'EAI_AGAIN' && failure !== 'ETIMEDOUT';
  const reason = isUnknown ? 'Name or service not known' : 'Temporary failure in name resolution';
  return new TclError(`${context}: ${reason}`, ['NETWORK', 'UNKNOWN_HOST', host]).addContext(`looking up "${host}"`);
}
