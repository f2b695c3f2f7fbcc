import type { ClassName } from './character-classes';
import type { Anchor } from './pattern-tree';
import { badPattern, isAlphanumeric, isDigit, type Source } from './source';

export type Escape =
  | { readonly kind: 'char'; readonly code: number }
  | { readonly kind: 'class'; readonly name: ClassName; readonly negated: boolean }
  | { readonly kind: 'anchor'; readonly anchor: Anchor }
  | { readonly kind: 'backReference'; readonly number: number };

const CHARS: Readonly<Record<string, number>> = { a: 7, b: 8, B: 0x5c, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };
const HEX_LENGTHS: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };
const CLASSES: Readonly<Record<string, ClassName>> = { d: 'digit', s: 'space', w: 'word' };
const ANCHORS: Readonly<Record<string, Anchor>> = {
  A: 'searchStart',
  Z: 'textEnd',
  m: 'wordStart',
  M: 'wordEnd',
  y: 'wordEdge',
  Y: 'notWordEdge',
};

const REPLACEMENT_CHAR = 0xfffd;

/** Reads what follows a backslash in the advanced syntax, after `groupCount` groups have opened. */
export function readEscape(source: Source, groupCount: number): Escape {
  if (source.atEnd) throw badPattern('EESCAPE');
  if (!isAlphanumeric(source.peek())) return { kind: 'char', code: source.next().charCodeAt(0) };
  source.note('NONPOSIX');
  if (isDigit(source.peek())) return readNumbered(source, groupCount);
  const letter = source.next();
  if (letter in ANCHORS) return { kind: 'anchor', anchor: ANCHORS[letter] };
  const name = CLASSES[letter.toLowerCase()];
  if (!name) return { kind: 'char', code: readCharEntry(source, letter) };
  source.note('LOCALE');
  return { kind: 'class', name, negated: letter < 'a' };
}

function readCharEntry(source: Source, letter: string): number {
  if ('cex'.includes(letter)) source.note('UNPORT');
  if ('ae'.includes(letter)) source.note('LOCALE');
  if (letter in CHARS) return CHARS[letter];
  if (letter === 'c' && !source.atEnd) return source.next().charCodeAt(0) & 0x1f;
  if (!(letter in HEX_LENGTHS)) throw badPattern('EESCAPE');
  const code = readDigits(source, 16, HEX_LENGTHS[letter], 0x10ffff);
  return code > 0xffff ? REPLACEMENT_CHAR : code;
}

/** One digit is a back reference; more are one only if there is such a group, and otherwise octal. */
function readNumbered(source: Source, groupCount: number): Escape {
  const start = source.position;
  if (!source.sees('0')) {
    const number = readDigits(source, 10, Infinity, Infinity);
    if (source.position === start + 1 || number <= groupCount) return { kind: 'backReference', number };
  }
  source.position = start;
  source.note('UNPORT');
  return { kind: 'char', code: readDigits(source, 8, 3, 0xff) };
}

function readDigits(source: Source, radix: number, maxLength: number, maxValue: number): number {
  let value = 0;
  let length = 0;
  for (; length < maxLength; length++, source.position++) {
    const extended = value * radix + Number.parseInt(source.peek(), radix);
    if (Number.isNaN(extended) || extended > maxValue) break;
    value = extended;
  }
  if (length === 0) throw badPattern('EESCAPE');
  return value;
}
