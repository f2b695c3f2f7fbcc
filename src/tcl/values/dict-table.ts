import type { Journal } from './journal';
import { KeyIndex } from './key-index';
import { checkListLength } from './limits';
import type { Key, Value } from './value';

/** A dict's entries in order. A removed one leaves `undefined` among the values until the next copy. */
export class Table {
  journal: Journal<Value | undefined> | undefined = undefined;

  /** Tables may share an index. One that finds it grown by another must be copied before it is used. */
  constructor(
    readonly index: KeyIndex = new KeyIndex(),
    readonly values: (Value | undefined)[] = [],
    public size: number = values.length,
  ) {}

  get(key: Key): Value | undefined {
    const position = this.index.find(key);
    return position < 0 ? undefined : this.values[position];
  }

  put(key: Key, value: Value): void {
    const position = this.index.find(key);
    if (position < 0 || this.values[position] === undefined) this.add(key, value);
    else if (this.journal === undefined) this.values[position] = value;
    else this.journal.write(this.values, position, value);
  }

  add(key: Key, value: Value): void {
    checkListLength(2 * this.size + 2);
    this.index.add(key);
    this.values.push(value);
    this.size++;
  }

  /** A compact copy of the table as it was at `version`, when it had `length` entries. */
  copy(length: number, version: number): Table {
    const values = this.journal?.restore(this.values, 0, length, version) ?? this.values.slice();
    const { keys } = this.index;
    if (!values.includes(undefined)) {
      return new Table(keys.length === length ? this.index : new KeyIndex(keys.slice(0, length)), values);
    }
    const isKept = (_: unknown, position: number): boolean => values[position] !== undefined;
    return new Table(new KeyIndex(keys.filter(isKept)), values.filter(isKept));
  }
}
