import type { Key, Value } from '../values/value';
import type { Elements } from './elements';

export type TraceOperation = 'array' | 'read' | 'write' | 'unset';

export interface VariableTrace {
  readonly operations: readonly TraceOperation[];

  /** The command prefix of a trace that a script set. */
  readonly script?: string;

  /** `name` is the variable as the access spelled it, and `key` the array element, if any. */
  fire(name: string, key: Key | undefined, operation: TraceOperation): void;
}

/** Where variables live: a proc's frame, a namespace or an array. A linked name maps straight to its target. */
export interface VariableTable {
  /** The array was unset or the namespace deleted; links may still lead here. */
  readonly isDeleted: boolean;
  find(name: Key): Variable | undefined;
  create(name: Key): Variable;
  remove(name: Key): void;
}

/** A scalar (`value`), an array (`elements`), or a name that is held but not set (neither). */
export class Variable {
  /** The value, unless the variable has traces. Compiled code reads and writes this field directly. */
  plain: Value | undefined;
  elements: Elements | undefined = undefined;
  private watched: { value: Value | undefined; traces: readonly VariableTrace[] } | undefined = undefined;

  /** It stays in its table while unset if a link leads to it, or `variable` declared it. */
  isLinkTarget = false;
  isDeclared = false;

  constructor(
    readonly home: VariableTable,
    readonly name: Key,
    value: Value | undefined = undefined,
  ) {
    this.plain = value;
  }

  get value(): Value | undefined {
    return this.watched === undefined ? this.plain : this.watched.value;
  }

  set value(value: Value | undefined) {
    if (this.watched === undefined) this.plain = value;
    else this.watched.value = value;
  }

  get traces(): readonly VariableTrace[] | undefined {
    return this.watched?.traces;
  }

  set traces(traces: readonly VariableTrace[] | undefined) {
    const { value } = this;
    this.watched = traces && { value, traces };
    this.plain = traces ? undefined : value;
  }

  get isSet(): boolean {
    return this.value !== undefined || this.elements !== undefined;
  }

  /** Whether `table` reaches this variable under `name` by a link. */
  isLinkedFrom(table: VariableTable, name: Key): boolean {
    return this.home !== table || this.name !== name;
  }

  /** Leaves its table if it is unset and nothing refers to it. */
  discardIfUnused(): void {
    if (this.isSet || this.isLinkTarget || this.isDeclared || this.traces !== undefined) return;
    if (this.home.find(this.name) === this) this.home.remove(this.name);
  }
}

/** The variables of a namespace. */
export class VariableMap implements VariableTable {
  private readonly variables = new Map<Key, Variable>();
  isDeleted = false;

  find(name: Key): Variable | undefined {
    return this.variables.get(name);
  }

  create(name: Key): Variable {
    const variable = new Variable(this, name);
    this.variables.set(name, variable);
    return variable;
  }

  link(name: string, target: Variable): void {
    this.variables.set(name, target);
  }

  remove(name: Key): void {
    this.variables.delete(name);
  }

  entries(): [Key, Variable][] {
    return [...this.variables];
  }
}

/** Fills the place of a variable that does not exist, so that compiled code need not test for that. Never written. */
export const ABSENT: Variable = new Variable(new VariableMap(), '');
