import { abbreviate, TclError } from '../errors';
import { Parser } from '../syntax/parser';
import { ParseError, type Part } from '../syntax/tree';
import { type Numeric, parseBooleanWord, toNumber } from '../values/numbers';
import type { Expression } from './expression-tree';

/** Loosest first. */
const LEVELS = ['||', '&&', '|', '^', '&', '== != eq ne in ni', '< > <= >=', '<< >>', '+ -', '* / %', '**'];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, index) => level.split(' ').map((symbol) => [symbol, index] as const)),
);

/** The branch after `:` is looser than any operator. */
const ELSE_LEVEL = -1;

const STARTS_OPERAND = new Set(['operand', 'function', '(', '+', '-', '!', '~']);

/** A construct that awaits its last operand. One with a `level` ends at the first operator that is no tighter. */
type Open =
  | { readonly kind: 'unary'; readonly level: number; readonly operator: string }
  | { readonly kind: 'binary'; readonly level: number; readonly operator: string; readonly left: Expression }
  | { readonly kind: 'else'; readonly level: number; readonly test: Expression; readonly ifTrue: Expression }
  | { readonly kind: 'then'; readonly test: Expression }
  | { readonly kind: 'call'; readonly name: string; readonly args: Expression[] }
  | { readonly kind: 'bracket' };

/** Completes with `last` all that is open at this level or tighter. */
function close(open: Open[], last: Expression, level: number): Expression {
  let tree = last;
  for (let top = open.at(-1); top && 'level' in top && top.level >= level; top = open.at(-1)) {
    if (top.kind === 'unary') tree = { kind: 'unary', operator: top.operator, operand: tree };
    else if (top.kind === 'binary') tree = { kind: 'binary', operator: top.operator, left: top.left, right: tree };
    else tree = { kind: 'conditional', test: top.test, ifTrue: top.ifTrue, ifFalse: tree };
    open.pop();
  }
  return tree;
}

const BLANKS = /(?:[ \t-\r]|\\\n)*/y;
const SYMBOL = /\*\*|<<|>>|[<>=!]=|&&|\|\||(?:eq|ne|in|ni)(?![a-zA-Z])|[-+*/%<>&|^?:,()!~]/y;
const NUMBER =
  /0x[\da-f]+|0b[01]+|0o[0-7]+|(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+|0[0-7]*|\d+|inf(?:inity)?|nan(?:\([\da-f]+\))?/iy;
const BAREWORD = /[a-zA-Z\d]\w*/y;

/** `symbol` is an operator or bracket, or `operand`, `function` or `end`. */
interface Token {
  readonly symbol: string;
  readonly start: number;
  readonly end: number;
  readonly operand?: Expression;
}

export function parseExpression(source: string, firstLine = 1): Expression {
  return new ExpressionParser(source, firstLine).whole();
}

class ExpressionParser {
  private readonly words: Parser;
  private previous = '';
  private token: Token;

  constructor(
    private readonly source: string,
    firstLine: number,
  ) {
    this.words = new Parser(source, firstLine);
    this.token = this.scan();
  }

  whole(): Expression {
    if (this.token.symbol === 'end') throw this.error('empty expression', ['EMPTY']);
    const tree = this.expression();
    if (this.token.symbol !== 'end') throw this.surprise();
    return tree;
  }

  /** What is still open is kept in an array, since generated expressions can be nested deeper than calls can. */
  private expression(): Expression {
    const open: Open[] = [];
    let tree = this.operand(open);
    for (;;) {
      const operator = this.token.symbol;
      if (STARTS_OPERAND.has(operator) && !PRECEDENCE.has(operator)) throw this.missing('missing operator');
      const level = PRECEDENCE.get(operator) ?? (operator === '?' ? 0 : ELSE_LEVEL);
      tree = close(open, tree, operator === '**' ? level + 1 : level);
      const innermost = open.at(-1);
      if (PRECEDENCE.has(operator)) open.push({ kind: 'binary', level, operator, left: tree });
      else if (operator === '?') open.push({ kind: 'then', test: tree });
      else if (innermost === undefined) return tree;
      else if (innermost.kind === 'then') {
        if (operator !== ':') throw this.missing('missing operator ":"');
        open.splice(-1, 1, { kind: 'else', level: ELSE_LEVEL, test: innermost.test, ifTrue: tree });
      } else if (innermost.kind === 'call' && operator === ',') innermost.args.push(tree);
      else {
        if (!this.accept(')')) throw this.surprise();
        if (innermost.kind === 'call') tree = { ...innermost, args: [...innermost.args, tree] };
        open.pop();
        continue;
      }
      this.advance();
      tree = this.operand(open);
    }
  }

  /** The next operand. The signs, brackets and functions before it are left open. */
  private operand(open: Open[]): Expression {
    for (;;) {
      const { symbol, operand, start, end } = this.token;
      if (!STARTS_OPERAND.has(symbol)) throw this.missingOperand();
      this.advance();
      if (operand) return operand;
      if (symbol !== 'function') {
        open.push(symbol === '(' ? { kind: 'bracket' } : { kind: 'unary', level: Infinity, operator: symbol });
        continue;
      }
      const call: Open = { kind: 'call', name: this.source.slice(start, end), args: [] };
      this.advance();
      if (this.accept(')')) return call;
      if (this.token.symbol === ',') throw this.missing('missing function argument', 'UNBALANCED');
      open.push(call);
    }
  }

  private accept(symbol: string): boolean {
    if (this.token.symbol !== symbol) return false;
    this.advance();
    return true;
  }

  private advance(): void {
    this.previous = this.token.symbol;
    this.token = this.scan();
  }

  private scan(): Token {
    const start = this.words.position + (this.match(BLANKS, this.words.position) ?? '').length;
    this.words.position = start;
    const token = start === this.source.length ? { symbol: 'end', start, end: start } : this.scanAt(start);
    this.words.position = token.end;
    return token;
  }

  private scanAt(start: number): Token {
    const symbol = this.match(SYMBOL, start);
    if (symbol) return { symbol, start, end: start + symbol.length };
    const parts = this.scanWord(start);
    if (parts) return { symbol: 'operand', start, end: this.words.position, operand: { kind: 'word', parts } };
    const text = this.match(NUMBER, start);
    const end = start + (text ?? '').length;
    // A number may run straight into a word only if that word is an operator.
    if (text && (/\W/.test(text) || !/\w/.test(this.source[end] ?? '') || this.match(SYMBOL, end))) {
      return { symbol: 'operand', start, end, operand: { kind: 'number', value: toNumber(text) as Numeric, text } };
    }
    return this.scanBareword(start);
  }

  private scanWord(start: number): Part[] | undefined {
    try {
      const opener = this.source[start];
      if (opener === '"') return this.words.quoted();
      if (opener === '{') return [this.words.braced()];
      if (opener === '[') return [this.words.bracketed()];
      const variable = opener === '$' ? this.words.variable() : '$';
      return variable === '$' ? undefined : [variable];
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      const { message, offset, isIncomplete } = error;
      const span = { start: offset, end: isIncomplete ? offset + 1 : offset };
      throw this.error(message, isIncomplete ? ['UNBALANCED'] : undefined, span);
    }
  }

  private scanBareword(start: number): Token {
    const word = this.match(BAREWORD, start);
    if (word === undefined) {
      const character = this.source[start];
      const span = { start, end: start + 1 };
      if (character === '=') throw this.error('incomplete operator "="', ['PARTOP'], span);
      throw this.error(`invalid character "${character}"`, ['BADCHAR'], span);
    }
    const end = start + word.length;
    if (this.source[end + (this.match(BLANKS, end) ?? '').length] === '(') return { symbol: 'function', start, end };
    if (parseBooleanWord(word) !== undefined) {
      return { symbol: 'operand', start, end, operand: { kind: 'word', parts: [word] } };
    }
    const shown = shorten(word);
    const base = /^0b(?:[01]*[2-9]|[^01]|$)/.test(word)
      ? 'binary'
      : /^0(?:o?[0-7]*[89]|o[^0-7]|o$)/.test(word) && 'octal';
    const cure = `;\nshould be "$${shown}" or "{${shown}}" or "${shown}(...)" or ...`;
    const code = base ? ['BADNUMBER', base.toUpperCase()] : ['BAREWORD'];
    throw this.error(
      `invalid bareword "${shown}"`,
      code,
      { start, end },
      '',
      base ? `${cure} (invalid ${base} number?)` : cure,
    );
  }

  private match(pattern: RegExp, position: number): string | undefined {
    pattern.lastIndex = position;
    return pattern.exec(this.source)?.[0];
  }

  private missingOperand(): TclError {
    const { symbol } = this.token;
    if (symbol === ')' && this.previous === '(') return this.missing('empty subexpression', 'EMPTY');
    if ((symbol === 'end' && this.previous === '(') || (symbol === ')' && this.previous === '')) return this.surprise();
    const isArgument = this.previous === ',' && (symbol === ')' || symbol === 'end');
    return this.missing(isArgument ? 'missing function argument' : 'missing operand');
  }

  /** The error for a token that follows a whole expression, where another was due. */
  private surprise(): TclError {
    const { symbol } = this.token;
    if (symbol === 'end') return this.error('unbalanced open paren', ['UNBALANCED']);
    if (symbol === ')') return this.error('unbalanced close paren', ['UNBALANCED']);
    if (symbol === ',') return this.error('unexpected "," outside function argument list', ['SURPRISE']);
    this.advance();
    this.expression();
    return this.error('unexpected operator ":" without preceding "?"', ['SURPRISE']);
  }

  private missing(message: string, code = 'MISSING'): TclError {
    const { start } = this.token;
    return this.error(`${message} at _@_`, [code], { start, end: start }, '_@_');
  }

  private error(
    message: string,
    code: readonly string[] | undefined,
    { start, end }: Pick<Token, 'start' | 'end'> = this.token,
    mark = '',
    advice = '',
  ): TclError {
    const before = start < 25 ? this.source.slice(0, start) : `...${this.source.slice(start - 22, start)}`;
    const excerpt = before + shorten(this.source.slice(start, end)) + mark + shorten(this.source.slice(end));
    const error = new TclError(
      `${message}\nin expression "${excerpt}"${advice}`,
      code && ['TCL', 'PARSE', 'EXPR', ...code],
    );
    return error.addContext(`parsing expression "${shorten(this.source)}"`);
  }
}

function shorten(text: string): string {
  return text.length < 25 ? text : abbreviate(text, 22);
}
