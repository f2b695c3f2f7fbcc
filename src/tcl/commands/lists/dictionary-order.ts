import { foldCase } from '#tcl/values/glob-match';

function isDigit(text: string, position: number): boolean {
  return position < text.length && text.charCodeAt(position) >= 0x30 && text.charCodeAt(position) <= 0x39;
}

function skipZeros(text: string, start: number): number {
  let position = start;
  while (text.charCodeAt(position) === 0x30 && isDigit(text, position + 1)) position++;
  return position;
}

function lowerCase(code: number): number {
  if (code > 0x7f) return foldCase(String.fromCharCode(code)).charCodeAt(0);
  return code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
}

/** Runs of digits compare as numbers. Case and leading zeros count only to break a tie. */
export function compareDictionary(left: string, right: string): number {
  let l = 0;
  let r = 0;
  let tieBreak = 0;
  while (l < left.length && r < right.length) {
    if (isDigit(left, l) && isDigit(right, r)) {
      const offset = l - r;
      l = skipZeros(left, l);
      r = skipZeros(right, r);
      tieBreak ||= l - r - offset;
      let order = 0;
      for (; isDigit(left, l) && isDigit(right, r); l++, r++) order ||= left.charCodeAt(l) - right.charCodeAt(r);
      if (isDigit(left, l) || isDigit(right, r)) return isDigit(left, l) ? 1 : -1;
      if (order !== 0) return order;
      continue;
    }
    const a = left.charCodeAt(l++);
    const b = right.charCodeAt(r++);
    if (a === b) continue;
    if (lowerCase(a) !== lowerCase(b)) return lowerCase(a) - lowerCase(b);
    tieBreak ||= a === lowerCase(a) ? 1 : -1;
  }
  return left.length - l - (right.length - r) || tieBreak;
}
