import { findCloseBrace } from '../values/list-syntax';
import { foldContinuations, readBackslash } from './characters';
import {
  literalOf,
  type ParsedCommand,
  type ParsedScript,
  ParseError,
  type Part,
  type ScriptPart,
  type VariablePart,
  type Word,
} from './tree';

// Each pattern is sticky, and matches a run of text in which nothing happens.
const BETWEEN_WORDS = /(?:[ \t\v\f\r]|\\\n)*/y;
const BETWEEN_COMMANDS = /[ \t-\r;]*(?:\\\n[ \t-\r;]*)*/y;
const COMMENT = /#(?:[^\n\\]+|\\[\s\S]?)*/y;
const VARIABLE_NAME = /(?:\w+|::+)*/y;
const BARE_TEXT = /[^ \t-\r;$[\\]*/y;
const NESTED_BARE_TEXT = /[^ \t-\r;$[\\\]]*/y;
const PLAIN_WORD = /(?:[^ \t-\r;$[\\{"]+(?=[ \t-\r;]|$))?/y;
const NESTED_PLAIN_WORD = /(?:[^ \t-\r;$[\\{"\]]+(?=[ \t-\r;\]]))?/y;
const QUOTED_TEXT = /[^"$[\\]*/y;
const INDEX_TEXT = /[^)$[\\]*/y;

/** Reads text by the twelve rules of the Tcl manual. `expr` and `subst` use the parts they share. */
export class Parser {
  position = 0;
  private nextNewline: number;

  constructor(
    readonly source: string,
    private line = 1,
  ) {
    this.nextNewline = source.indexOf('\n');
  }

  script(): ParsedScript {
    const commands: ParsedCommand[] = [];
    while (this.skipToCommand()) {
      const start = this.position;
      const line = this.currentLine();
      try {
        commands.push(this.command(false));
      } catch (error) {
        if (!(error instanceof ParseError)) throw error;
        const { message, isIncomplete, offset } = error;
        return { commands, fault: { message, isIncomplete, line, source: this.source.slice(start, offset + 1) } };
      }
    }
    return { commands };
  }

  /** At `[`. */
  bracketed(): ScriptPart {
    const open = this.position++;
    const commands: ParsedCommand[] = [];
    while (this.skipToCommand()) {
      if (this.source[this.position] === ']') {
        return { kind: 'script', commands, source: this.source.slice(open + 1, this.position++) };
      }
      commands.push(this.command(true));
    }
    throw new ParseError('missing close-bracket', open, true);
  }

  /** At `{`. */
  braced(): string {
    const open = this.position;
    const close = findCloseBrace(this.source, open);
    if (close < 0) {
      const hint = /\s#[^\n]*\{/.test(this.source.slice(open)) ? ': possible unbalanced brace in comment' : '';
      throw new ParseError(`missing close-brace${hint}`, open, true);
    }
    this.position = close + 1;
    return foldContinuations(this.source.slice(open + 1, close));
  }

  /** At `"`. */
  quoted(): Part[] {
    return this.enclosed(QUOTED_TEXT, 'missing "');
  }

  /** At `$`. Gives a plain dollar sign if no name follows. */
  variable(): VariablePart | '$' {
    const start = ++this.position;
    if (this.source[start] === '{') {
      const close = this.source.indexOf('}', start);
      if (close < 0) throw new ParseError('missing close-brace for variable name', start, true);
      this.position = close + 1;
      const name = this.source.slice(start + 1, close);
      const open = name.endsWith(')') ? name.indexOf('(') : -1;
      if (open < 0) return { kind: 'variable', name, index: undefined };
      return { kind: 'variable', name: name.slice(0, open), index: [name.slice(open + 1, -1)] };
    }
    const name = this.take(VARIABLE_NAME);
    const index = this.source[this.position] === '(' ? this.enclosed(INDEX_TEXT, 'missing )') : undefined;
    return name === '' && index === undefined ? '$' : { kind: 'variable', name, index };
  }

  /** At `\`. */
  backslash(): string {
    const { text, end } = readBackslash(this.source, this.position);
    this.position = end;
    return text;
  }

  /** Skips blanks, separators and comments; false at the end of the text. */
  private skipToCommand(): boolean {
    for (;;) {
      this.skip(BETWEEN_COMMANDS);
      if (this.position >= this.source.length) return false;
      if (this.source[this.position] !== '#') return true;
      this.skip(COMMENT);
    }
  }

  private command(isNested: boolean): ParsedCommand {
    const start = this.position;
    const line = this.currentLine();
    const words: Word[] = [];
    do {
      words.push(this.word(isNested));
      this.skip(BETWEEN_WORDS);
    } while (!this.atCommandEnd(isNested));
    return { words, line, source: this.source.slice(start, this.position) };
  }

  private word(isNested: boolean): Word {
    const start = this.position;
    const line = this.currentLine();
    const plain = this.take(isNested ? NESTED_PLAIN_WORD : PLAIN_WORD);
    if (plain !== '') return { parts: [plain], literal: plain, expands: false, line, source: plain };
    let expands = this.source.startsWith('{*}', start);
    if (expands) {
      this.position += 3;
      expands = !this.atWordEnd(isNested);
      if (!expands) this.position = start;
    }
    const opener = this.source[this.position];
    let parts: Part[];
    if (opener === '{') parts = [this.braced()];
    else if (opener === '"') parts = this.quoted();
    else parts = this.parts(isNested ? NESTED_BARE_TEXT : BARE_TEXT, true);
    if (!this.atWordEnd(isNested)) {
      throw new ParseError(`extra characters after close-${opener === '{' ? 'brace' : 'quote'}`, this.position, false);
    }
    return { parts, literal: literalOf(parts), expands, line, source: this.source.slice(start, this.position) };
  }

  private enclosed(plainText: RegExp, complaint: string): Part[] {
    const open = this.position++;
    const parts = this.parts(plainText, false);
    if (this.position++ >= this.source.length) throw new ParseError(complaint, open, true);
    return parts;
  }

  /** Reads text and substitutions up to the first other character that `plainText` stops at. */
  private parts(plainText: RegExp, endsAtContinuation: boolean): Part[] {
    const parts: Part[] = [];
    let text = '';
    for (;;) {
      text += this.take(plainText);
      const next = this.source[this.position];
      let part: Part;
      if (next === '$') part = this.variable();
      else if (next === '[') part = this.bracketed();
      else if (next === '\\' && !(endsAtContinuation && this.source[this.position + 1] === '\n'))
        part = this.backslash();
      else break;
      if (typeof part === 'string') text += part;
      else {
        if (text !== '') parts.push(text);
        parts.push(part);
        text = '';
      }
    }
    if (text !== '') parts.push(text);
    return parts;
  }

  private atCommandEnd(isNested: boolean): boolean {
    const next = this.source[this.position];
    return next === undefined || next === '\n' || next === ';' || (isNested && next === ']');
  }

  private atWordEnd(isNested: boolean): boolean {
    const next = this.source[this.position];
    return this.atCommandEnd(isNested) || ' \t\v\f\r'.includes(next) || this.source.startsWith('\\\n', this.position);
  }

  private take(pattern: RegExp): string {
    const start = this.position;
    this.skip(pattern);
    return this.source.slice(start, this.position);
  }

  private skip(pattern: RegExp): void {
    pattern.lastIndex = this.position;
    pattern.test(this.source);
    this.position = pattern.lastIndex;
  }

  private currentLine(): number {
    while (this.nextNewline >= 0 && this.nextNewline < this.position) {
      this.line++;
      this.nextNewline = this.source.indexOf('\n', this.nextNewline + 1);
    }
    return this.line;
  }
}

export function parseScript(source: string, firstLine = 1): ParsedScript {
  return new Parser(source, firstLine).script();
}

/** False while a brace, bracket or quote is open, or the last line is continued. */
export function isComplete(source: string): boolean {
  const { fault } = parseScript(source);
  return fault ? !fault.isIncomplete : !/(?<!\\)(?:\\\\)*\\\n$/.test(source);
}
