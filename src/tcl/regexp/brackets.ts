import { type CharRange, type CharSet, charClass, isClassName, union, withBothCases } from './char-set';
import { readEscape } from './escapes';
import { badPattern, type Source } from './source';

/** The names of POSIX's portable character set. Each row starts at the given code; `/` joins synonyms. */
const CHAR_NAMES: readonly (readonly [firstCode: number, names: string])[] = [
  [0x00, 'NUL SOH STX ETX EOT ENQ ACK BEL/alert BS/backspace HT/tab LF/newline VT/vertical-tab FF/form-feed'],
  [0x0d, 'CR/carriage-return SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC IS4/FS IS3/GS IS2/RS IS1/US'],
  [0x20, 'space exclamation-mark quotation-mark number-sign dollar-sign percent-sign ampersand apostrophe'],
  [0x28, 'left-parenthesis right-parenthesis asterisk plus-sign comma hyphen/hyphen-minus period/full-stop'],
  [0x2f, 'slash/solidus zero one two three four five six seven eight nine colon semicolon less-than-sign'],
  [0x3d, 'equals-sign greater-than-sign question-mark commercial-at'],
  [0x5b, 'left-square-bracket backslash/reverse-solidus right-square-bracket circumflex/circumflex-accent'],
  [0x5f, 'underscore/low-line grave-accent'],
  [0x7b, 'left-brace/left-curly-bracket vertical-line right-brace/right-curly-bracket tilde DEL'],
];

/** Reads the members of a bracket expression, from after `[` or `[^` through `]`. */
export function readBrackets(source: Source, groupCount: number): CharSet {
  const start = source.position;
  const ranges: CharRange[] = [];
  do {
    if (source.position > start && seesRangeDash(source)) throw badPattern('ERANGE');
    ranges.push(...readMember(source, groupCount));
  } while (!source.take(']'));
  return union(ranges);
}

function seesRangeDash(source: Source): boolean {
  return source.sees('-') && !source.sees('-]');
}

function readMember(source: Source, groupCount: number): CharSet {
  const first = readElement(source, groupCount);
  if (typeof first !== 'number') return first;
  if (!seesRangeDash(source)) return foldRange(source, first, first);
  source.position++;
  if (source.sees('[:') || source.sees('[=')) throw badPattern('ERANGE');
  const last = readElement(source, groupCount);
  requireMore(source);
  if (typeof last !== 'number' || last < first) throw badPattern('ERANGE');
  if (last !== first) source.note('UNPORT');
  return foldRange(source, first, last);
}

/** The characters from `first` to `last`, in both cases if the pattern ignores case. */
export function foldRange(source: Source, first: number, last: number): CharSet {
  return source.mode.ignoreCase ? withBothCases([first, last]) : [[first, last]];
}

/** One character, which may bound a range, or a set, which may not. */
function readElement(source: Source, groupCount: number): number | CharSet {
  requireMore(source);
  if (source.take('[:')) return namedClass(source, readName(source, ':]'));
  if (source.take('[.')) return collatingElement(source, readName(source, '.]'));
  if (source.take('[=')) {
    source.note('LOCALE');
    const code = collatingElement(source, readName(source, '=]'));
    return foldRange(source, code, code);
  }
  if (source.sees('\\')) source.note('BBS');
  if (source.mode.syntax !== 'advanced' || !source.take('\\')) return source.next().charCodeAt(0);
  source.note('NONPOSIX');
  const escaped = readEscape(source, groupCount);
  if (escaped.kind === 'char') return escaped.code;
  if (escaped.kind === 'class' && !escaped.negated) return charClass(escaped.name);
  throw badPattern('EESCAPE');
}

function requireMore(source: Source): void {
  if (source.atEnd) throw badPattern('EBRACK');
}

function readName(source: Source, closer: string): string {
  const end = source.text.indexOf(closer, source.position);
  const name = source.text.slice(source.position, end);
  source.position = end < 0 ? source.text.length : end + closer.length;
  requireMore(source);
  return name;
}

function namedClass(source: Source, name: string): CharSet {
  if (!isClassName(name)) throw badPattern('ECTYPE');
  source.note('LOCALE');
  // Without regard to case, Tcl widens these two so far as to take in digits.
  return charClass(source.mode.ignoreCase && (name === 'upper' || name === 'lower') ? 'alnum' : name);
}

function collatingElement(source: Source, name: string): number {
  if (name.length === 1) return name.charCodeAt(0);
  source.note('LOCALE');
  for (const [firstCode, names] of CHAR_NAMES) {
    const offset = names.split(' ').findIndex((synonyms) => synonyms.split('/').includes(name));
    if (offset >= 0) return firstCode + offset;
  }
  throw badPattern('ECOLLATE');
}
