import { checkListLength } from '../limits';
import { isSpace } from '../syntax/characters';
import { TextCache } from '../text-cache';
import type { TclDict } from './dict';
import { Journal } from './journal';
import { ListSyntaxError, parseList, quoteElement } from './list-syntax';
import { str, TclObject, type Value } from './value';

/** An immutable list whose `append` and `with` take amortised constant time; see `Journal`. */
export class TclList extends TclObject {
  readonly length: number;
  private readonly version: number;
  private text: string | undefined = undefined;

  /** This list read as a dict, once `asDict` has done so. */
  dictForm: TclDict | undefined = undefined;

  /** Takes over `elements`: the caller must not change it afterwards. */
  constructor(
    private elements: readonly Value[],
    private journal: Journal<Value> | undefined = undefined,
  ) {
    super();
    this.length = elements.length;
    this.version = journal === undefined ? 0 : journal.version;
  }

  /** The element at a position that the caller knows to be in range. */
  at(index: number): Value {
    return this.current()[index];
  }

  /** A new array of the elements from `start` up to `end`, where 0 <= start. */
  slice(start = 0, end = this.length): Value[] {
    return this.current().slice(start, Math.min(end, this.length));
  }

  /** All elements, without a copy. The next write to this list pays for one instead. */
  items(): readonly Value[] {
    if (this.journal === undefined) return this.elements;
    if (this.isNewest(this.journal)) this.journal.sealed = true;
    else this.detach(this.journal);
    return this.elements;
  }

  append(value: Value): TclList {
    checkListLength(this.length + 1);
    const journal = this.writableJournal();
    const elements = journal === this.journal ? (this.elements as Value[]) : this.slice();
    elements.push(value);
    return new TclList(elements, journal);
  }

  /** This list with another element at a position in range. */
  with(index: number, value: Value): TclList {
    const journal = this.writableJournal();
    const elements = journal === this.journal ? (this.elements as Value[]) : this.slice();
    journal.write(elements, index, value);
    return new TclList(elements, journal);
  }

  override isEmpty(): boolean {
    return this.length === 0;
  }

  override toString(): string {
    this.text ??= formatList(this.slice());
    return this.text;
  }

  private current(): readonly Value[] {
    if (this.journal !== undefined && this.journal.version !== this.version) this.detach(this.journal);
    return this.elements;
  }

  private isNewest(journal: Journal<Value>): boolean {
    return journal.version === this.version && this.elements.length === this.length;
  }

  /** This list's own journal if it may write in place, or a new one for a copy. */
  private writableJournal(): Journal<Value> {
    const { journal } = this;
    return journal !== undefined && this.isNewest(journal) && journal.acceptsWrite(this.length)
      ? journal
      : new Journal();
  }

  private detach(journal: Journal<Value>): void {
    this.elements = journal.restore(this.elements as Value[], this.length, this.version);
    this.journal = undefined;
  }
}

/** A value other than a list that knows its elements without being parsed. */
export abstract class ListLike extends TclObject {
  abstract toList(): TclList;
}

export function list(elements: readonly Value[]): TclList {
  return new TclList(elements);
}

export function formatList(elements: readonly Value[]): string {
  return elements
    .map((element, index) => (typeof element === 'number' ? element : quoteElement(str(element), index === 0)))
    .join(' ');
}

const EMPTY_LIST = list([]);
const parsedLists = new TextCache<TclList>(1 << 21);

/** Shorter strings are as quick to parse as to look up. */
const MIN_CACHED_LENGTH = 12;

export function asList(value: Value, container: 'list' | 'dict' = 'list'): TclList {
  if (value instanceof TclList) return value;
  if (value instanceof ListLike) return value.toList();
  if (typeof value !== 'string' && typeof value !== 'object') return list([value]);
  const text = str(value);
  if (text === '') return EMPTY_LIST;
  if (text.length < MIN_CACHED_LENGTH) return list(parseList(text, container));
  return parsedLists.get(text) ?? parsedLists.set(text, list(parseList(text, container)));
}

/** The value read as a list, or undefined if it is not one. */
export function toList(value: Value): TclList | undefined {
  try {
    return asList(value);
  } catch (error) {
    if (error instanceof ListSyntaxError) return undefined;
    throw error;
  }
}

/** The elements of a value read as a list. */
export function listItems(value: Value): readonly Value[] {
  return asList(value).items();
}

/** Joins values as the `concat` command does. Lists stay lists, so that nothing is parsed again. */
export function concat(values: readonly Value[]): Value {
  if (values.every((value) => value instanceof TclList || value instanceof ListLike || value === '')) {
    const lists = values.map(listItems).filter((items) => items.length > 0);
    // A leading # is quoted at the start of a list, and joining the strings would keep that.
    if (!lists.some(([first], index) => index > 0 && typeof first === 'string' && first[0] === '#')) {
      checkListLength(lists.reduce((total, items) => total + items.length, 0));
      return list(lists.length < 1000 ? ([] as Value[]).concat(...lists) : lists.flat());
    }
  }
  return values
    .map((value) => trimForConcat(str(value)))
    .filter((text) => text !== '')
    .join(' ');
}

/** The script that the arguments of `eval` and its like add up to. */
export function joinScript(args: readonly Value[]): Value {
  return args.length === 1 ? args[0] : concat(args);
}

function trimForConcat(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  // A space after a backslash belongs to the last word.
  return text.slice(start, end > start && text[end - 1] === '\\' ? end + 1 : end);
}
