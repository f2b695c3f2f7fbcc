import { TclError } from '#tcl/errors';

/** The count of a field that has none, and of one that has `*`. */
export const NO_COUNT = -2;
export const ALL = -1;

/** Steps through the format string of `binary format` or `binary scan`. */
export class Fields {
  type = '';
  isUnsigned = false;
  count = NO_COUNT;
  private position = 0;
  private start = 0;

  constructor(private readonly format: string) {}

  /** Moves to the next field; false at the end. */
  next(): boolean {
    const { format } = this;
    this.start = this.position;
    while (this.peek() === 0x20) this.position++;
    if (this.position >= format.length) return false;
    this.type = format[this.position++];
    this.isUnsigned = this.accept('u');
    this.count = this.accept('*') ? ALL : NO_COUNT;
    if (this.count === ALL) return true;
    for (let digit = this.peek() - 0x30; digit >= 0 && digit <= 9; digit = this.peek() - 0x30) {
      this.count = Math.min(Math.max(this.count, 0) * 10 + digit, 0x7fffffff);
      this.position++;
    }
    return true;
  }

  /** The count, where `*` means `all` and none means 1. */
  countOr(all: number): number {
    return this.count === ALL ? all : this.count === NO_COUNT ? 1 : this.count;
  }

  /** Where an `@` field leads. */
  offsetOr(end: number): number {
    if (this.count === NO_COUNT) throw new TclError('missing count for "@" field specifier');
    return this.countOr(end);
  }

  badType(): TclError {
    return new TclError(`bad field specifier "${this.format[this.start]}"`);
  }

  private peek(): number {
    return this.position < this.format.length ? this.format.charCodeAt(this.position) : -1;
  }

  private accept(character: string): boolean {
    if (this.peek() !== character.charCodeAt(0)) return false;
    this.position++;
    return true;
  }
}

export function tooFewArguments(): TclError {
  return new TclError('not enough arguments for all format specifiers');
}
