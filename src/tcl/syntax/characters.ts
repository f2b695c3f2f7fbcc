/** Space, tab, newline, vertical tab, form feed or carriage return. */
export function isSpace(code: number): boolean {
  return code === 0x20 || (code >= 0x09 && code <= 0x0d);
}

const CONTROL_ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

const LONG_ESCAPE = /\n[ \t]*|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|U[\da-fA-F]{1,8}|[0-3][0-7]{0,2}|[4-7][0-7]?/y;

/** Reads the backslash sequence at `start` (Tcl rule 9). */
export function readBackslash(source: string, start: number): { text: string; end: number } {
  if (start + 1 >= source.length) return { text: '\\', end: start + 1 };
  const next = source[start + 1];
  LONG_ESCAPE.lastIndex = start + 1;
  let sequence = LONG_ESCAPE.exec(source)?.[0];
  if (sequence === undefined) return { text: CONTROL_ESCAPES[next] ?? next, end: start + 2 };
  if (next === '\n') return { text: ' ', end: start + 1 + sequence.length };
  if (next <= '7') return { text: String.fromCharCode(Number.parseInt(sequence, 8)), end: start + 1 + sequence.length };
  // \U stops before the digit that would take it past the end of Unicode.
  while (Number.parseInt(sequence.slice(1), 16) > 0x10ffff) sequence = sequence.slice(0, -1);
  return { text: String.fromCodePoint(Number.parseInt(sequence.slice(1), 16)), end: start + 1 + sequence.length };
}

/** Replaces every backslash sequence. */
export function resolveBackslashes(source: string): string {
  let result = '';
  let position = 0;
  for (let found = source.indexOf('\\'); found >= 0; found = source.indexOf('\\', position)) {
    const { text, end } = readBackslash(source, found);
    result += source.slice(position, found) + text;
    position = end;
  }
  return result + source.slice(position);
}

export function countLines(text: string): number {
  return text.split('\n').length - 1;
}

export const ESCAPE_IN_BRACES = /\\\n[ \t]*|\\[\s\S]/g;

/** The one substitution that braces allow: a continued line becomes a space. */
export function foldContinuations(text: string): string {
  if (!text.includes('\\\n')) return text;
  return text.replace(ESCAPE_IN_BRACES, (sequence) => (sequence[1] === '\n' ? ' ' : sequence));
}
