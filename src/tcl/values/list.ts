import { checkListLength } from '../limits';
import { isSpace } from '../syntax/characters';
import { TextCache } from '../text-cache';
import type { TclDict } from './dict';
import { CHEAP_TO_COPY, Journal } from './journal';
import { ListSyntaxError, parseList, quoteElement } from './list-syntax';
import { str, TclObject, type Value } from './value';

/** An immutable list whose `append` and `with` take amortised constant time; see `Journal`. */
export class TclList extends TclObject {
  length: number;
  private readonly version: number;
  private text: string | undefined = undefined;

  /** This list read as a dict, once `asDict` has done so. */
  dictForm: TclDict | undefined = undefined;

  /** Takes over `elements`: the caller must not change it afterwards. */
  constructor(
    private elements: readonly Value[],
    private journal: Journal<Value> | undefined = undefined,
    length: number = elements.length,
  ) {
    super();
    this.length = length;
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
    if (this.journal.version === this.version && this.elements.length === this.length) this.journal.sealed = true;
    else this.detach(this.journal);
    return this.elements;
  }

  append(value: Value): TclList {
    checkListLength(this.length + 1);
    return this.written(this.length, value, this.length + 1);
  }

  /** This list with another element at a position in range. */
  with(index: number, value: Value): TclList {
    return this.written(index, value, this.length);
  }

  /** The first `count` elements. Taking a few off the end, as a stack does, copies nothing. */
  head(count: number): TclList {
    if (count <= CHEAP_TO_COPY) return new TclList(this.slice(0, count));
    const journal = 2 * count > this.elements.length ? this.writableJournal() : new Journal<Value>();
    return new TclList(journal === this.journal ? this.elements : this.slice(0, count), journal, count);
  }

  /** A copy to be a variable's draft, unless a new version would cost less. */
  toDraft(): TclList | undefined {
    if (this.length > CHEAP_TO_COPY && this.isWritable()) return undefined;
    return new TclList(this.slice(), new Journal());
  }

  /** Changes a draft, at a position up to its length. */
  setInPlace(index: number, value: Value): void {
    if (index < this.length) (this.elements as Value[])[index] = value;
    else {
      checkListLength(index + 1);
      this.length = (this.elements as Value[]).push(value);
    }
    this.text = this.dictForm = undefined;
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

  private written(index: number, value: Value, length: number): TclList {
    const journal = this.writableJournal();
    const elements = journal === this.journal ? (this.elements as Value[]) : this.slice();
    if (index === elements.length) elements.push(value);
    else journal.write(elements, index, value);
    return new TclList(elements, journal, length);
  }

  private isWritable(): boolean {
    return this.journal?.version === this.version && this.journal.acceptsWrite(this.length);
  }

  /** This list's own journal if it may write in place, or a new one for a copy. */
  private writableJournal(): Journal<Value> {
    return this.isWritable() ? (this.journal as Journal<Value>) : new Journal();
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
  let length = 0;
  for (const value of values) {
    if (!(value instanceof TclList || value instanceof ListLike || value === '')) return concatTexts(values);
    const part = asList(value);
    const first = length > 0 && part.length > 0 ? part.at(0) : '';
    // A leading # is quoted at the start of a list, and joining the strings would keep that.
    if (typeof first === 'string' && first.startsWith('#')) return concatTexts(values);
    length += part.length;
  }
  checkListLength(length);
  const elements = new Array<Value>(length);
  let count = 0;
  for (const value of values) {
    const part = asList(value);
    for (let index = 0; index < part.length; index++) elements[count++] = part.at(index);
  }
  return list(elements);
}

function concatTexts(values: readonly Value[]): string {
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
