import { TclError } from '../errors';
import { Table } from './dict-table';
import { Journal } from './journal';
import { KeyIndex } from './key-index';
import { asList, ListLike, list, type TclList, toList } from './list';
import { asKey, type Key, str, type Value } from './value';

/** An immutable dict whose `with` and `without` take amortised constant time; see `Journal`. */
export class TclDict extends ListLike {
  size: number;
  private length: number;
  private version: number;
  private listForm: TclList | undefined = undefined;

  private constructor(private table: Table) {
    super();
    this.size = table.size;
    this.length = table.values.length;
    this.version = table.journal?.version ?? 0;
  }

  /** From keys and values in turn. Of duplicate keys, the first gives the place and the last the value. */
  static fromFlat(items: readonly Value[]): TclDict {
    const keys = new Array<Key>(items.length / 2);
    const values = new Array<Value>(items.length / 2);
    for (let position = 0; position < keys.length; position++) {
      keys[position] = asKey(items[2 * position]);
      values[position] = items[2 * position + 1];
    }
    const whole = new KeyIndex(keys);
    if (keys.every((key, position) => whole.find(key) === position)) return new TclDict(new Table(whole, values));
    const table = new Table();
    for (let position = 0; position < keys.length; position++) table.put(keys[position], values[position]);
    return new TclDict(table);
  }

  /** Makes dicts of these distinct keys from their values. They share an index, until one of them grows it. */
  static maker(keys: readonly Key[]): (values: Value[]) => TclDict {
    let index = new KeyIndex(keys.slice());
    return (values) => {
      if (index.keys.length > keys.length) index = new KeyIndex(keys.slice());
      return new TclDict(new Table(index, values));
    };
  }

  get(key: Value): Value | undefined {
    return this.current().get(asKey(key));
  }

  /** The value of a key that must be there. */
  require(key: Value): Value {
    const value = this.get(key);
    if (value !== undefined) return value;
    throw new TclError(`key "${str(key)}" not known in dictionary`, ['TCL', 'LOOKUP', 'DICT', key]);
  }

  entries(): [Key, Value][] {
    const entries: [Key, Value][] = [];
    this.each((key, value) => entries.push([key, value]));
    return entries;
  }

  with(key: Value, value: Value): TclDict {
    const table = this.writable();
    table.put(asKey(key), value);
    return new TclDict(table);
  }

  /** A copy to be a variable's draft, unless a new version would cost less. */
  toDraft(): TclDict | undefined {
    return this.isWritable() && !this.table.journal?.isWorthCopying(this.size)
      ? undefined
      : new TclDict(this.journaledCopy());
  }

  /** Changes a draft. `update` gives the key's value from its old one, if it had any, and `input`. */
  updateInPlace<T>(key: Value, update: (old: Value | undefined, input: T) => Value, input: T): void {
    const compactKey = asKey(key);
    const position = this.current().index.find(compactKey);
    const value = update(position < 0 ? undefined : this.table.values[position], input);
    // The update may have grown a nested dict that shares the index.
    const table = this.current();
    if (position < 0) table.add(compactKey, value);
    else table.values[position] = value;
    this.size = this.length = table.size;
    this.listForm = undefined;
  }

  /** Copies once, which leaves this dict as quick to read as it was. */
  merged(others: readonly TclDict[]): TclDict {
    const { index, values } = this.current().copy(this.length, this.version);
    const table = new Table(new KeyIndex(index.keys.slice()), values);
    for (const other of others) other.each((key, value) => table.put(key, value));
    return new TclDict(table);
  }

  without(key: Value): TclDict {
    if (this.get(key) === undefined) return this;
    const table = this.writable();
    table.journal?.write(table.values, table.index.find(asKey(key)), undefined);
    table.size--;
    return new TclDict(table);
  }

  /** The keys and values in turn, without making a list of them if it can be helped. */
  toSequence(): Pick<TclList, 'length' | 'at'> {
    if (this.listForm !== undefined || this.current().values.length > this.size) return this.toList();
    const at = (position: number): Value => {
      const { index, values } = this.current();
      return (position % 2 === 0 ? index.keys : values)[position >> 1] as Value;
    };
    return { length: 2 * this.size, at };
  }

  override toList(): TclList {
    if (this.listForm === undefined) {
      const items = new Array<Value>(2 * this.size);
      let count = 0;
      this.each((key, value) => {
        items[count++] = key;
        items[count++] = value;
      });
      this.listForm = list(items);
      this.listForm.dictForm = this;
    }
    return this.listForm;
  }

  override isEmpty(): boolean {
    return this.size === 0;
  }

  override toString(): string {
    return this.toList().toString();
  }

  private each(visit: (key: Key, value: Value) => void): void {
    const { index, values } = this.current();
    for (let position = 0; position < values.length; position++) {
      const value = values[position];
      if (value !== undefined) visit(index.keys[position], value);
    }
  }

  private current(): Table {
    const { journal, index } = this.table;
    if (index.keys.length !== this.length || (journal !== undefined && journal.version !== this.version)) {
      this.table = this.table.copy(this.length, this.version);
      this.length = this.size;
      this.version = 0;
    }
    return this.table;
  }

  private isWritable(): boolean {
    return this.current().journal?.acceptsWrite(this.size) ?? false;
  }

  private writable(): Table {
    return this.isWritable() ? this.table : this.journaledCopy();
  }

  private journaledCopy(): Table {
    const copy = this.current().copy(this.length, this.version);
    copy.journal = new Journal();
    return copy;
  }
}

/** A dict of the fields of a record, or of pairs, in their order. Undefined values are left out. */
export function dict(
  fields: Readonly<Record<string, Value | undefined>> | Iterable<readonly [Value, Value | undefined]>,
): TclDict {
  const items: Value[] = [];
  for (const [key, value] of Symbol.iterator in fields ? fields : Object.entries(fields)) {
    if (value !== undefined) items.push(key, value);
  }
  return TclDict.fromFlat(items);
}

export function asDict(value: Value): TclDict {
  if (value instanceof TclDict) return value;
  const elements = asList(value, 'dict');
  if (elements.length % 2 !== 0) throw new TclError('missing value to go with key', ['TCL', 'VALUE', 'DICTIONARY']);
  elements.dictForm ??= TclDict.fromFlat(elements.items());
  return elements.dictForm;
}

/** The value read as a dict, or undefined if it is not one. */
export function toDict(value: Value): TclDict | undefined {
  if (value instanceof TclDict) return value;
  const elements = toList(value);
  return elements === undefined || elements.length % 2 !== 0 ? undefined : asDict(elements);
}
