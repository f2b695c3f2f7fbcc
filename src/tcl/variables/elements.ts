import { KeyIndex } from '../values/key-index';
import { checkListLength } from '../values/limits';
import type { Key, Value } from '../values/value';
import { isDueToGrow, tableOrder } from './hash-order';
import { Variable, type VariableTable } from './variable';

/** The elements of an array. Each is a bare value until a link, trace or lookup needs it as a `Variable`. */
export class Elements implements VariableTable {
  private index = new KeyIndex();

  /** By position in the index. A removed element leaves `undefined` until there are many such. */
  private cells: (Value | Variable | undefined)[] = [];
  private count = 0;

  /** The first position that was filled after each growth of tclsh's hash table. */
  growths: number[] = [];

  isDeleted = false;

  /** A link or trace may be keeping an unset element here. */
  mayHoldUnset = false;

  /** The walks that `array startsearch` has open, which adding or removing an element ends. */
  searches: Map<number, Key[]> | undefined = undefined;

  /** The value of an element that has no traces. */
  plainValue(key: Key): Value | undefined {
    const cell = this.cellOf(key);
    return typeof cell === 'object' && cell instanceof Variable ? cell.untraced : cell;
  }

  /** Sets an element, unless it has traces. */
  store(key: Key, value: Value): boolean {
    const position = this.index.find(key);
    const cell = position < 0 ? undefined : this.cells[position];
    if (cell === undefined) this.add(key, value);
    else if (typeof cell !== 'object' || !(cell instanceof Variable)) this.cells[position] = value;
    else if (cell.traces === undefined) cell.value = value;
    else return false;
    return true;
  }

  find(key: Key): Variable | undefined {
    const cell = this.cellOf(key);
    if (cell === undefined || cell instanceof Variable) return cell;
    const variable = new Variable(this, key, cell);
    this.cells[this.index.find(key)] = variable;
    return variable;
  }

  create(key: Key): Variable {
    const variable = new Variable(this, key);
    this.add(key, variable);
    return variable;
  }

  remove(key: Key): void {
    this.cells[this.index.find(key)] = undefined;
    this.searches = undefined;
    if (--this.count * 2 + 32 < this.cells.length) this.compact();
  }

  get size(): number {
    return this.mayHoldUnset ? this.keys().length : this.count;
  }

  /** The keys of the elements that are set, in tclsh's order. */
  keys(isWanted?: (key: Key) => boolean): Key[] {
    const { cells, index } = this;
    const isSet = (position: number): boolean => {
      const cell = cells[position];
      const isThere = typeof cell === 'object' && cell instanceof Variable ? cell.isSet : cell !== undefined;
      return isThere && (isWanted === undefined || isWanted(index.keys[position]));
    };
    return tableOrder(index.keys, this.growths, isSet);
  }

  /** Every element, set or not, oldest first. */
  entries(): [Key, Variable][] {
    const keys = this.index.keys.filter((_, position) => this.cells[position] !== undefined);
    return keys.map((key) => [key, this.find(key) as Variable]);
  }

  private cellOf(key: Key): Value | Variable | undefined {
    const position = this.index.find(key);
    return position < 0 ? undefined : this.cells[position];
  }

  private add(key: Key, cell: Value | Variable): void {
    checkListLength(this.cells.length + 1);
    this.index.add(key);
    this.cells.push(cell);
    this.searches = undefined;
    if (isDueToGrow(++this.count, this.growths.length)) this.growths.push(this.cells.length);
  }

  private compact(): void {
    const { cells } = this;
    const isKept = (_: unknown, position: number): boolean => cells[position] !== undefined;
    this.growths = this.growths.map((position) => cells.slice(0, position).filter(isKept).length);
    this.index = new KeyIndex(this.index.keys.filter(isKept));
    this.cells = cells.filter(isKept);
  }
}
