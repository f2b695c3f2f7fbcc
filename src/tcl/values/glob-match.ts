/** Tcl's `string match`: `*`, `?`, `[a-z]` and `\x`. */
export function globMatch(pattern: string, text: string, ignoreCase = false): boolean {
  return ignoreCase ? matches(foldCase(pattern), foldCase(text)) : matches(pattern, text);
}

/** Lower case, one character for one: JavaScript lengthens İ, and treats a final Σ apart. */
export function foldCase(text: string): string {
  return text.replace(/[\u0130\u03a3]/g, (letter) => (letter === '\u0130' ? 'i' : '\u03c3')).toLowerCase();
}

export function hasGlobCharacters(pattern: string): boolean {
  return /[*?[\\]/.test(pattern);
}

function matches(pattern: string, text: string): boolean {
  let patternAt = 0;
  let textAt = 0;
  // Only the latest star ever needs another try, which keeps the work polynomial.
  let afterStar = -1;
  let starReach = 0;
  for (;;) {
    if (patternAt < pattern.length && pattern[patternAt] === '*') {
      afterStar = ++patternAt;
      if (afterStar === pattern.length) return true;
      starReach = textAt = nextCandidate(pattern[afterStar], text, textAt);
      continue;
    }
    if (textAt === text.length) return patternAt === pattern.length;
    patternAt = patternAt < pattern.length ? matchOne(pattern, patternAt, text[textAt++]) : -1;
    if (patternAt < 0) {
      if (afterStar < 0) return false;
      patternAt = afterStar;
      starReach = textAt = nextCandidate(pattern[afterStar], text, starReach + 1);
    }
  }
}

/** Skips to where the item after a star can match, if that is a plain character. */
function nextCandidate(item: string, text: string, start: number): number {
  if (item === '*' || item === '?' || item === '[' || item === '\\') return start;
  const found = text.indexOf(item, start);
  return found < 0 ? text.length : found;
}

/** The position after the pattern item at `position` if it matches `character`, or -1. */
function matchOne(pattern: string, position: number, character: string): number {
  const item = pattern[position];
  if (item === '?') return position + 1;
  if (item === '[') return matchSet(pattern, position + 1, character);
  if (item === '\\') return pattern[position + 1] === character ? position + 2 : -1;
  return item === character ? position + 1 : -1;
}

function matchSet(pattern: string, start: number, character: string): number {
  let position = start;
  while (position < pattern.length && pattern[position] !== ']') {
    const from = pattern[position++];
    let to = from;
    if (pattern[position] === '-') {
      if (position + 1 === pattern.length) return -1;
      to = pattern[position + 1];
      position += 2;
    }
    if ((from <= character && character <= to) || (to <= character && character <= from)) {
      const close = pattern.indexOf(']', position);
      return close < 0 ? pattern.length : close + 1;
    }
  }
  return -1;
}
