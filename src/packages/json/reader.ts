/** A JSON parser (RFC 8259) that keeps the order of members and the exact text of numbers. */

import { abbreviate, TclError } from '#tcl/errors';

export class JsonNumber {
  constructor(readonly text: string) {}
}

/** Of members with one name, the first gives the place and the last the value. */
export type Json = null | boolean | string | JsonNumber | Json[] | Map<string, Json>;

/** `lenient` also takes what tcllib does: the numbers `1.` and `.5`, raw control characters, and any white space. */
type Dialect = 'strict' | 'lenient';

const MAX_DEPTH = 512;

const GRAMMARS = {
  strict: { space: /[ \t\n\r]*/y, number: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?/iy },
  lenient: { space: /\s*/y, number: /-?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy },
};

/** A literal, a run of stray letters, or any other one character. */
const WORD = /true|false|null|[A-Za-z]+|./suy;
const LITERALS = new Map<string, Json>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

const ESCAPE = /\\(?:u[\da-fA-F]{4}|.)/gs;
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '"',
  '\\': '\\',
  '/': '/',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};

/** Reads a text that is exactly one JSON value. */
export function parseJson(text: string): Json {
  const reader = new JsonReader(text, 'strict');
  const value = reader.read();
  reader.expectEnd();
  return value;
}

/** Reads one value after another. Errors are in tcllib's words, where a position counts tokens. */
export class JsonReader {
  private offset = 0;
  private tokenCount = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {}

  isAtEnd(): boolean {
    const code = this.text.charCodeAt(this.offset);
    if (code <= 0x20 || code >= 0x7f) this.match(GRAMMARS[this.dialect].space);
    return this.offset >= this.text.length;
  }

  expectEnd(): void {
    if (!this.isAtEnd()) throw this.unexpected(this.next('END'), 'END');
  }

  /** The next value, which lies within `depth` arrays and objects. */
  read(depth = 0): Json {
    return this.value(this.next('VALUE'), depth);
  }

  private value(token: string, depth: number): Json {
    if (token[0] === '"') return this.string(token);
    if (token === '[' || token === '{') {
      if (depth === MAX_DEPTH) throw new TclError(`JSON is nested more than ${MAX_DEPTH} deep`, ['JSON', 'DEPTH']);
      return token === '[' ? this.array(depth + 1) : this.object(depth + 1);
    }
    if (/^[-.]*\d/.test(token)) return new JsonNumber(token);
    const literal = LITERALS.get(token);
    if (literal === undefined) throw this.unexpected(token, 'VALUE');
    return literal;
  }

  private array(depth: number): Json[] {
    const items: Json[] = [];
    const first = this.next('ARRAY');
    if (first === ']') return items;
    items.push(this.value(first, depth));
    while (this.continuesBefore(']')) items.push(this.read(depth));
    return items;
  }

  private object(depth: number): Map<string, Json> {
    const members = new Map<string, Json>();
    const first = this.next('OBJECT');
    if (first === '}') return members;
    members.set(this.memberName(first), this.read(depth));
    while (this.continuesBefore('}')) members.set(this.memberName(this.nextInObject('STRING')), this.read(depth));
    return members;
  }

  /** Takes the colon too. */
  private memberName(token: string): string {
    if (token[0] !== '"') throw this.unexpected(token, 'STRING');
    const name = this.string(token);
    const colon = this.next('":"');
    if (colon !== ':') throw this.unexpected(colon, '":"');
    return name;
  }

  private continuesBefore(closer: ']' | '}'): boolean {
    const expected = closer === ']' ? '","|"]"' : '","|"}"';
    const token = closer === '}' ? this.nextInObject(expected) : this.next(expected);
    if (token !== ',' && token !== closer) throw this.unexpected(token, expected);
    return token === ',';
  }

  /** tcllib reports an object that is cut short between members as having one more token, which is empty. */
  private nextInObject(expected: string): string {
    if (this.isAtEnd()) throw this.unexpected('', expected, this.tokenCount + 1);
    return this.next(expected);
  }

  private string(token: string): string {
    const malformed = (): TclError => this.unexpected(token, 'STRING', this.tokenCount - 1);
    const body = token.slice(1, -1);
    if (token.length < 2 || (this.dialect === 'strict' && /[\0-\x1f]/.test(body))) throw malformed();
    if (!body.includes('\\')) return body;
    return body.replace(ESCAPE, (sequence) => {
      if (sequence.length > 2) return String.fromCharCode(Number.parseInt(sequence.slice(2), 16));
      const character = SHORT_ESCAPES[sequence[1]];
      if (character === undefined) throw malformed();
      return character;
    });
  }

  /** The text of the next token. A string that never ends gives just its quote. */
  private next(expected: string): string {
    if (this.isAtEnd()) throw this.unexpected('END', expected);
    this.tokenCount++;
    const first = this.text[this.offset];
    if (first === '"') return this.advanceTo(this.endOfString());
    if ('{}[]:,'.includes(first)) return this.advanceTo(this.offset + 1);
    return this.match(GRAMMARS[this.dialect].number) || this.match(WORD);
  }

  private endOfString(): number {
    for (let at = this.offset + 1; at < this.text.length; at++) {
      const code = this.text.charCodeAt(at);
      if (code === 0x22) return at + 1;
      if (code === 0x5c) at++;
    }
    return this.offset + 1;
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? this.advanceTo(pattern.lastIndex) : '';
  }

  private advanceTo(end: number): string {
    const token = this.text.slice(this.offset, end);
    this.offset = end;
    return token;
  }

  private unexpected(token: string, expected: string, position = this.tokenCount): TclError {
    const message = `unexpected token "${abbreviate(token, 60)}" at position ${position}; expecting ${expected}`;
    return new TclError(message, ['JSON', 'UNEXPECTED', position, expected]);
  }
}
