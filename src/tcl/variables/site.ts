import { appendText } from '../values/text';
import { asKey, str, type Value } from '../values/value';
import { appendToVariable, peekVariable, readVariable, variableExists, writeVariable } from './access';
import type { Elements } from './elements';
import type { Frame } from './frame';
import { findVariable, isLocalName } from './lookup';
import { ABSENT, Variable } from './variable';

/**
 * A variable that a compiled script names. The compiled code itself deals with a scalar that is set
 * and has no traces; it calls these methods for all else.
 */
export class VariableSite {
  /** The namespace variable that the name last led to. */
  variable: Variable = ABSENT;

  /** `slot` is -1 unless this is a local that has one. */
  constructor(
    private readonly name: string,
    readonly slot: number,
  ) {}

  get(frame: Frame): Value {
    return this.locate(frame).untraced ?? readVariable(frame, this.name, undefined);
  }

  /** As `get`, but a draft stays one. It does not change until the variable takes it back. */
  lend(frame: Frame): Value {
    const variable = this.locate(frame);
    if (variable.draft === undefined) return this.get(frame);
    variable.loans++;
    return variable.draft;
  }

  peek(frame: Frame): Value | undefined {
    const variable = this.locate(frame);
    return variable === ABSENT ? undefined : (variable.untraced ?? peekVariable(frame, this.name, undefined));
  }

  exists(frame: Frame): boolean {
    const variable = this.locate(frame);
    return variable.traces === undefined ? variable.isSet : variableExists(frame, this.name, undefined);
  }

  set(frame: Frame, value: Value): Value {
    const variable = this.locate(frame);
    if (variable.draft !== undefined) variable.value = value;
    else if (variable === ABSENT && this.slot >= 0) frame.slots[this.slot] = new Variable(frame, this.name, value);
    else return writeVariable(frame, this.name, undefined, value);
    return value;
  }

  append(frame: Frame, more: Value): Value {
    const variable = this.locate(frame);
    if (variable.plain === undefined) return appendToVariable(frame, this.name, undefined, more);
    variable.plain = appendText(variable.plain, str(more));
    return variable.plain;
  }

  getElement(frame: Frame, key: Value): Value {
    return this.elements(frame)?.plainValue(asKey(key)) ?? readVariable(frame, this.name, asKey(key));
  }

  peekElement(frame: Frame, key: Value): Value | undefined {
    const elements = this.elements(frame);
    if (elements === undefined || elements.mayHoldUnset) return peekVariable(frame, this.name, asKey(key));
    return elements.plainValue(asKey(key));
  }

  existsElement(frame: Frame, key: Value): boolean {
    const elements = this.elements(frame);
    if (elements === undefined || elements.mayHoldUnset) return variableExists(frame, this.name, asKey(key));
    return elements.plainValue(asKey(key)) !== undefined;
  }

  setElement(frame: Frame, key: Value, value: Value): Value {
    return this.elements(frame)?.store(asKey(key), value) ? value : writeVariable(frame, this.name, asKey(key), value);
  }

  appendElement(frame: Frame, key: Value, more: Value): Value {
    const old = this.elements(frame)?.plainValue(asKey(key));
    if (old === undefined) return appendToVariable(frame, this.name, asKey(key), more);
    return this.setElement(frame, key, appendText(old, str(more)));
  }

  /** Makes the local a link to `target`; false if it exists already, or has no slot. */
  link(frame: Frame, target: Variable): boolean {
    if (this.slot < 0 || frame.slots[this.slot] !== ABSENT) return false;
    target.isLinkTarget = true;
    frame.slots[this.slot] = target;
    return true;
  }

  locate(frame: Frame): Variable {
    if (this.slot >= 0) return frame.slots[this.slot];
    if (this.variable.isSet) return this.variable;
    const variable = findVariable(frame, this.name) ?? ABSENT;
    if (variable.isSet && !isLocalName(frame, this.name)) frame.namespace.interp.boundSites.bind(this, variable);
    return variable;
  }

  /** The elements of an array that has no traces. */
  private elements(frame: Frame): Elements | undefined {
    const variable = this.locate(frame);
    return variable.traces === undefined ? variable.elements : undefined;
  }
}

const MAX_BOUND_SITES = 10_000;

/** The sites that remember a namespace variable. */
export class BoundSites {
  private sites: VariableSite[] = [];

  bind(site: VariableSite, variable: Variable): void {
    if (this.sites.length >= MAX_BOUND_SITES) this.release();
    this.sites.push(site);
    site.variable = variable;
  }

  /** Call when a name may now lead to another variable, although the old one is still set. */
  release(): void {
    for (const site of this.sites) site.variable = ABSENT;
    this.sites = [];
  }
}
