import { splitName } from '../variables/lookup';
import { VariableSite } from '../variables/site';
import type { Js } from './code';
import type { Emitter } from './emitter';
import type { Operand } from './operand';

/** The expressions that work on one variable or array element. */
export interface VariableCode {
  readonly get: Js;

  /** As `get`, giving undefined if it is not set. */
  readonly peek: Js;
  readonly exists: Js;
  set(value: Js): Js;
  append(value: Js): Js;
}

export function knownVariable(out: Emitter, name: string, key: Js | undefined): VariableCode {
  let site = out.variableSites.get(name);
  if (site === undefined) {
    site = out.constant(new VariableSite(out.interp, name));
    out.variableSites.set(name, site);
  }
  const access = (method: string, ...rest: Js[]): Js =>
    key === undefined
      ? `${site}.${method}(${['frame', ...rest]})`
      : `${site}.${method}Element(${['frame', key, ...rest]})`;
  return {
    get: access('get'),
    peek: access('peek'),
    exists: access('exists'),
    set: (value) => access('set', value),
    append: (value) => access('append', value),
  };
}

/** The variable that an argument names. */
export function variableCode(out: Emitter, operand: Operand | string): VariableCode {
  if (typeof operand === 'string') {
    const [name, key] = splitName(operand);
    return knownVariable(out, name, key === undefined ? undefined : out.constant(key));
  }
  if (operand.text !== undefined) return variableCode(out, operand.text);
  if (operand.element) return knownVariable(out, operand.element.name, operand.element.key);
  const interp = out.constant(out.interp);
  return {
    get: `${interp}.getVar(${operand.js})`,
    peek: `${interp}.peekVar(${operand.js})`,
    exists: `${interp}.hasVar(${operand.js})`,
    set: (value) => `${interp}.setVar(${operand.js}, ${value})`,
    append: (value) => `${interp}.appendVar(${operand.js}, ${value})`,
  };
}
