import { TclError } from '../errors';
import { isSpace, readBackslash, resolveBackslashes } from '../syntax/characters';

const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** Words with one blank between them and nothing to resolve. The repeat is bounded, as V8 notes each round. */
const PLAIN_WORDS = /^[^\s{"\\]+(?: [^\s{"\\]+){0,1000}$/;

const BRACE_OR_BACKSLASH = /[{}\\]/g;

type Container = 'list' | 'dict';

export class ListSyntaxError extends TclError {
  /** `offset` is where the faulty element starts. */
  constructor(
    message: string,
    container: Container,
    code: string,
    readonly offset: number,
  ) {
    super(message, ['TCL', 'VALUE', container === 'list' ? 'LIST' : 'DICTIONARY', code]);
  }
}

/** Splits a string into its elements. `starts`, if given, receives the offset of each. */
export function parseList(text: string, container: Container = 'list', starts?: number[]): string[] {
  if (starts === undefined && PLAIN_WORDS.test(text)) return text.split(' ');
  const elements: string[] = [];
  let position = 0;
  for (;;) {
    while (position < text.length && isSpace(text.charCodeAt(position))) position++;
    if (position >= text.length) return elements;
    const start = position;
    starts?.push(start);
    const first = text.charCodeAt(start);
    if (first !== OPEN_BRACE && first !== QUOTE) {
      position = endOfBareElement(text, start);
      elements.push(resolveBackslashes(text.slice(start, position)));
      continue;
    }
    const braced = first === OPEN_BRACE;
    const close = braced ? findCloseBrace(text, start) : findCloseQuote(text, start);
    if (close < 0) {
      const opener = braced ? 'brace' : 'quote';
      throw new ListSyntaxError(`unmatched open ${opener} in ${container}`, container, opener.toUpperCase(), start);
    }
    position = close + 1;
    if (position < text.length && !isSpace(text.charCodeAt(position))) {
      const junk = text.slice(position, position + 20).split(/[ \t-\r]/)[0];
      const message = `${container} element in ${braced ? 'braces' : 'quotes'} followed by "${junk}" instead of space`;
      throw new ListSyntaxError(message, container, 'JUNK', start);
    }
    const inner = text.slice(start + 1, close);
    elements.push(braced ? inner : resolveBackslashes(inner));
  }
}

function endOfBareElement(text: string, start: number): number {
  let position = start;
  while (position < text.length) {
    const code = text.charCodeAt(position);
    if (isSpace(code)) break;
    position = code === BACKSLASH ? readBackslash(text, position).end : position + 1;
  }
  return position;
}

/** The offset of the brace that closes the one at `open`, or -1. */
export function findCloseBrace(text: string, open: number): number {
  // V8's patterns are machine code from the start, where a loop over the characters would be so only once it is hot.
  BRACE_OR_BACKSLASH.lastIndex = open;
  for (let depth = 0; BRACE_OR_BACKSLASH.test(text); ) {
    const position = BRACE_OR_BACKSLASH.lastIndex - 1;
    const code = text.charCodeAt(position);
    if (code === BACKSLASH) BRACE_OR_BACKSLASH.lastIndex++;
    else if (code === OPEN_BRACE) depth++;
    else if (--depth === 0) return position;
  }
  return -1;
}

function findCloseQuote(text: string, open: number): number {
  for (let position = open + 1; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code === BACKSLASH) position++;
    else if (code === QUOTE) return position;
  }
  return -1;
}

const SPECIAL = /[ \t-\r{}[\]$;"\\]/;
const SPECIAL_EVERYWHERE = new RegExp(SPECIAL, 'g');
const CALLS_FOR_BRACES = /^[{"]|[ \t-\r[$;\\]/;
const WHITESPACE_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\v': '\\v', '\f': '\\f', '\r': '\\r' };

/** Quotes one element exactly as Tcl does. A first element must not read as a comment. */
export function quoteElement(text: string, isFirst = true): string {
  if (text === '') return '{}';
  const looksLikeComment = isFirst && text[0] === '#';
  if (!SPECIAL.test(text)) return looksLikeComment ? `{${text}}` : text;
  if (!survivesInBraces(text)) {
    const escaped = text.replace(SPECIAL_EVERYWHERE, (special) => WHITESPACE_ESCAPES[special] ?? `\\${special}`);
    return looksLikeComment ? `\\${escaped}` : escaped;
  }
  return looksLikeComment || CALLS_FOR_BRACES.test(text) ? `{${text}}` : text.replace(/[\]"]/g, '\\$&');
}

function survivesInBraces(text: string): boolean {
  let depth = 0;
  for (let position = 0; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code === OPEN_BRACE) depth++;
    else if (code === CLOSE_BRACE && --depth < 0) return false;
    else if (code === BACKSLASH && (++position === text.length || text[position] === '\n')) return false;
  }
  return depth === 0;
}
