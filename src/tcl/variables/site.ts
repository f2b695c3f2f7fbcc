import type { Interp } from '../interp';
import { appendText } from '../values/text';
import { asKey, str, type Value } from '../values/value';
import { appendToVariable, peekVariable, readVariable, variableExists, writeVariable } from './access';
import { type Frame, Layout } from './frame';
import { findVariable, isLocalName } from './lookup';
import { Variable } from './variable';

const NO_LAYOUT = new Layout();

/**
 * One mention of a variable in a compiled script. It remembers the local's slot, or the namespace
 * variable, and goes straight to it while that is set and has no traces.
 */
export class VariableSite {
  private layout = NO_LAYOUT;
  private slot = 0;
  private shared: Variable | undefined = undefined;
  private epoch = -1;
  private readonly isQualified: boolean;

  constructor(
    private readonly interp: Interp,
    private readonly name: string,
  ) {
    this.isQualified = name.includes('::');
  }

  get(frame: Frame): Value {
    return this.untraced(frame)?.value ?? readVariable(frame, this.name, undefined);
  }

  peek(frame: Frame): Value | undefined {
    return this.untraced(frame)?.value ?? peekVariable(frame, this.name, undefined);
  }

  exists(frame: Frame): boolean {
    return this.untraced(frame)?.isSet || variableExists(frame, this.name, undefined);
  }

  set(frame: Frame, value: Value): Value {
    const variable = this.untraced(frame);
    if (variable === undefined || variable.value === undefined) return this.setFirst(frame, value);
    variable.value = value;
    return value;
  }

  append(frame: Frame, more: Value): Value {
    const variable = this.untraced(frame);
    if (variable?.value === undefined) return appendToVariable(frame, this.name, undefined, more);
    variable.value = appendText(variable.value, str(more));
    return variable.value;
  }

  appendElement(frame: Frame, key: Value, more: Value): Value {
    const old = this.untracedElement(frame, key)?.value;
    if (old === undefined) return appendToVariable(frame, this.name, asKey(key), more);
    return this.setElement(frame, key, appendText(old, str(more)));
  }

  getElement(frame: Frame, key: Value): Value {
    return this.untracedElement(frame, key)?.value ?? readVariable(frame, this.name, asKey(key));
  }

  peekElement(frame: Frame, key: Value): Value | undefined {
    const elements = this.untraced(frame)?.elements;
    if (elements === undefined || elements.mayHoldUnset) return peekVariable(frame, this.name, asKey(key));
    return elements.find(asKey(key))?.value;
  }

  existsElement(frame: Frame, key: Value): boolean {
    const elements = this.untraced(frame)?.elements;
    if (elements === undefined || elements.mayHoldUnset) return variableExists(frame, this.name, asKey(key));
    return elements.find(asKey(key)) !== undefined;
  }

  setElement(frame: Frame, keyValue: Value, value: Value): Value {
    const key = asKey(keyValue);
    const elements = this.untraced(frame)?.elements;
    const element = elements && (elements.find(key) ?? elements.create(key));
    if (element === undefined || element.traces !== undefined) return writeVariable(frame, this.name, key, value);
    element.value = value;
    return value;
  }

  private setFirst(frame: Frame, value: Value): Value {
    if (frame.layout !== this.layout || frame.slots[this.slot] !== undefined) {
      return writeVariable(frame, this.name, undefined, value);
    }
    const variable = new Variable(frame, this.name, 0);
    variable.value = value;
    frame.slots[this.slot] = variable;
    return value;
  }

  private untraced(frame: Frame): Variable | undefined {
    const variable = frame.layout === this.layout ? frame.slots[this.slot] : this.locate(frame);
    return variable !== undefined && variable.traces === undefined ? variable : undefined;
  }

  private untracedElement(frame: Frame, key: Value): Variable | undefined {
    const element = this.untraced(frame)?.elements?.find(asKey(key));
    return element?.traces === undefined ? element : undefined;
  }

  private locate(frame: Frame): Variable | undefined {
    const isShared = frame.layout === undefined || this.isQualified;
    if (isShared && this.epoch === this.interp.variableEpoch && this.shared?.isSet) return this.shared;
    return this.lookUp(frame);
  }

  private lookUp(frame: Frame): Variable | undefined {
    const variable = findVariable(frame, this.name);
    if (isLocalName(frame, this.name)) {
      const slot = frame.layout?.assign(this.name);
      if (slot !== undefined) [this.layout, this.slot] = [frame.layout as Layout, slot];
    } else [this.shared, this.epoch] = [variable, this.interp.variableEpoch];
    return variable;
  }
}
