import { TclError } from '../errors';
import { asKey, type Key } from '../values/value';
import { Elements } from './elements';
import type { Frame } from './frame';
import type { Variable } from './variable';

/** Splits `a(b)` into the array's name and the element's key. */
export function splitName(fullName: string): [name: string, key: Key | undefined] {
  const open = fullName.endsWith(')') ? fullName.indexOf('(') : -1;
  return open < 0 ? [fullName, undefined] : [fullName.slice(0, open), asKey(fullName.slice(open + 1, -1))];
}

/** `can't read "a(b)": reason`. */
export function variableError(
  verb: string,
  name: string,
  key: Key | undefined,
  reason: string,
  code: readonly string[] = ['LOOKUP', 'VARNAME', name],
): TclError {
  return new TclError(`can't ${verb} "${key === undefined ? name : `${name}(${key})`}": ${reason}`, ['TCL', ...code]);
}

export function isLocalName(frame: Frame, name: string): boolean {
  return frame.layout !== undefined && !name.includes('::');
}

/** The scalar or array that a name means in a frame, set or not. */
export function findVariable(frame: Frame, name: string): Variable | undefined {
  return isLocalName(frame, name) ? frame.find(name) : frame.namespace.findVariable(name);
}

/** As `findVariable`, making it if need be. `verb` and `key` are for the error message. */
export function ensureVariable(frame: Frame, name: string, verb: string, key?: Key): Variable {
  if (isLocalName(frame, name)) return frame.find(name) ?? frame.create(name);
  const variable = frame.namespace.findVariable(name) ?? frame.namespace.ensureVariable(name);
  if (variable === undefined) throw variableError(verb, name, key, "parent namespace doesn't exist");
  return variable;
}

function isArrayElement(variable: Variable): boolean {
  return variable.home instanceof Elements;
}

/** Why a link's target can no longer be set, if so. */
export function danglingReason(variable: Variable): string | undefined {
  if (!variable.home.isDeleted) return undefined;
  return `upvar refers to ${isArrayElement(variable) ? 'element in deleted array' : 'variable in deleted namespace'}`;
}

/** The elements of a variable, which becomes an array if it is unset. */
export function ensureElements(variable: Variable, verb: string, name: string, key?: Key): Elements {
  if (variable.elements !== undefined) return variable.elements;
  if (variable.value !== undefined || isArrayElement(variable)) {
    throw variableError(verb, name, key, "variable isn't array", verb === 'array set' ? ['WRITE', 'ARRAY'] : undefined);
  }
  const dangling = danglingReason(variable);
  if (dangling) throw variableError(verb, name, key, dangling);
  variable.elements = new Elements();
  return variable.elements;
}

/** Makes the variable or element that a link or trace is about to refer to. */
export function ensureTarget(variable: Variable, verb: string, name: string, key: Key | undefined): Variable {
  if (key === undefined) return variable;
  const elements = ensureElements(variable, verb, name, key);
  elements.mayHoldUnset = true;
  return elements.find(key) ?? elements.create(key);
}
