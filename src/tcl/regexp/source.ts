import { TclError } from '../errors';
import { charClass, hasChar } from './char-set';

export interface PatternOptions {
  readonly ignoreCase?: boolean;

  /** White space and `#` comments are left out. */
  readonly expanded?: boolean;

  /** `.` and `[^...]` do not match a newline. */
  readonly lineStop?: boolean;

  /** `^` and `$` match at every line. */
  readonly lineAnchor?: boolean;
}

interface Mode extends PatternOptions {
  readonly syntax: 'advanced' | 'extended' | 'basic' | 'literal';
}

/** What `regexp -about` reports, in its order. */
export const TRAITS = [
  'BACKREF',
  'LOOKAHEAD',
  'BOUNDS',
  'BRACES',
  'BSALNUM',
  'PBOTCH',
  'BBS',
  'NONPOSIX',
  'UNSPEC',
  'UNPORT',
  'LOCALE',
  'EMPTYMATCH',
  'IMPOSSIBLE',
  'SHORTEST',
] as const;

export type Trait = (typeof TRAITS)[number];

const FAULTS = {
  BADBR: 'invalid repetition count(s)',
  BADOPT: 'invalid embedded option',
  BADPAT: 'invalid regexp (reg version 0.8)',
  BADRPT: 'quantifier operand invalid',
  EBRACE: 'braces {} not balanced',
  EBRACK: 'brackets [] not balanced',
  ECOLLATE: 'invalid collating element',
  ECTYPE: 'invalid character class',
  EESCAPE: 'invalid escape \\ sequence',
  EPAREN: 'parentheses () not balanced',
  ERANGE: 'invalid character range',
  ESPACE: 'out of memory',
  ESUBREG: 'invalid backreference number',
};

export function badPattern(fault: keyof typeof FAULTS): TclError {
  const reason = FAULTS[fault];
  return new TclError(`couldn't compile regular expression pattern: ${reason}`, ['REGEXP', `REG_${fault}`, reason]);
}

const EMBEDDED_OPTIONS: Readonly<Record<string, Partial<Mode>>> = {
  b: { syntax: 'basic' },
  c: { ignoreCase: false },
  e: { syntax: 'extended' },
  i: { ignoreCase: true },
  m: { lineStop: true, lineAnchor: true },
  n: { lineStop: true, lineAnchor: true },
  p: { lineStop: true, lineAnchor: false },
  q: { syntax: 'literal' },
  s: { lineStop: false, lineAnchor: false },
  t: { expanded: false },
  w: { lineStop: false, lineAnchor: true },
  x: { expanded: true },
};

/** The text of a pattern as it is being read, past the prefixes that set its mode. */
export class Source {
  readonly traits = new Set<Trait>();
  mode: Mode;
  position = 0;

  constructor(
    readonly text: string,
    options: PatternOptions,
  ) {
    this.mode = { ...options, syntax: 'advanced' };
    this.readDirector();
    if (this.mode.syntax === 'advanced') this.readEmbeddedOptions();
  }

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** The next character, or an empty string at the end. */
  peek(): string {
    return this.text.charAt(this.position);
  }

  next(): string {
    return this.text.charAt(this.position++);
  }

  sees(expected: string): boolean {
    return this.text.startsWith(expected, this.position);
  }

  take(expected: string): boolean {
    if (!this.sees(expected)) return false;
    this.position += expected.length;
    return true;
  }

  note(...traits: Trait[]): void {
    for (const trait of traits) this.traits.add(trait);
  }

  /** Passes the white space and comments of the expanded syntax. */
  skipLayout(): void {
    while (this.mode.expanded && !this.atEnd) {
      if (this.sees('#')) this.skipPast('\n');
      else if (hasChar(charClass('space'), this.text.charCodeAt(this.position))) this.position++;
      else return;
      this.note('NONPOSIX');
    }
  }

  /** Passes all that may stand between two tokens. */
  skipIgnored(): void {
    this.skipLayout();
    while (this.mode.syntax === 'advanced' && this.take('(?#')) {
      this.note('NONPOSIX');
      this.skipPast(')');
      this.skipLayout();
    }
  }

  private skipPast(char: string): void {
    this.position = this.text.indexOf(char, this.position) + 1 || this.text.length;
  }

  private readDirector(): void {
    if (this.text.length < 4 || !this.take('***')) return;
    const director = this.next();
    if (director === '=') this.mode = { ...this.mode, syntax: 'literal' };
    else if (director !== ':') throw badPattern(director === '?' ? 'BADPAT' : 'BADRPT');
    this.note('NONPOSIX');
  }

  private readEmbeddedOptions(): void {
    if (!this.sees('(?') || !isLetter(this.text.charAt(this.position + 2))) return;
    this.position += 2;
    this.note('NONPOSIX');
    while (!this.take(')')) {
      const change = EMBEDDED_OPTIONS[this.next()];
      if (!change) throw badPattern('BADOPT');
      this.mode = { ...this.mode, ...change };
    }
  }
}

function isLetter(char: string): boolean {
  return char > '\x7f' ? hasChar(charClass('alpha'), char.charCodeAt(0)) : /[a-z]/i.test(char);
}

export function isDigit(char: string): boolean {
  return char >= '0' && char <= '9';
}

export function isAlphanumeric(char: string): boolean {
  return isDigit(char) || isLetter(char);
}
