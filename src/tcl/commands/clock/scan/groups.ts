import { TclError } from '#tcl/errors';
import { CHARACTER_GROUPS, NUMERAL_GROUP } from '../format-time';
import { cachedByFormat, type Locale, type MessageKey } from '../locale';

export type NumericField =
  | 'julianDay'
  | 'isBeforeCommonEra'
  | 'century'
  | 'year'
  | 'isoCentury'
  | 'isoYear'
  | 'month'
  | 'day'
  | 'dayOfYear'
  | 'isoWeek'
  | 'weekday'
  | 'hour'
  | 'hourOfHalfDay'
  | 'isAfternoon'
  | 'minute'
  | 'second';

/** What an input gave. Each `year` is that of its century. */
export type Fields = Partial<Record<NumericField, number>> & { seconds?: string; zone?: string };

/** A capturing group of the expression for a format. Where it has `names`, they give the value. */
interface Capture {
  readonly field: keyof Fields | undefined;
  readonly names?: ReadonlyMap<string, number>;
}

interface Piece {
  readonly source: string;
  readonly captures: readonly Capture[];
}

export interface Scanned {
  readonly fields: Fields;

  /** The fields in the order of the format. */
  readonly order: readonly (keyof Fields | undefined)[];
}

/** The groups of one or two digits. */
const SHORT_NUMBERS: Readonly<Record<string, NumericField | undefined>> = {
  C: 'century',
  d: 'day',
  e: 'day',
  H: 'hour',
  I: 'hourOfHalfDay',
  k: 'hour',
  l: 'hourOfHalfDay',
  m: 'month',
  M: 'minute',
  N: 'month',
  S: 'second',
  U: undefined,
  V: 'isoWeek',
  W: undefined,
  y: 'year',
};

const ZONE = '([-+]\\d\\d(?::?\\d\\d){0,2}|[a-z\\d]{1,4})';

const OTHER_GROUPS: Readonly<Record<string, readonly [source: string, ...fields: (keyof Fields)[]]>> = {
  '%g': ['\\s*(\\d\\d)', 'isoYear'],
  '%G': ['\\s*(\\d\\d)(\\d\\d)', 'isoCentury', 'isoYear'],
  '%j': ['\\s*(\\d{1,3})', 'dayOfYear'],
  '%J': ['\\s*(\\d+)', 'julianDay'],
  '%s': ['\\s*([-+]?\\d+)', 'seconds'],
  '%u': ['\\s*(\\d)', 'weekday'],
  '%w': ['\\s*(\\d)', 'weekday'],
  '%Y': ['\\s*(\\d\\d)(\\d\\d)', 'century', 'year'],
  '%z': [ZONE, 'zone'],
  '%Z': [ZONE, 'zone'],
};

/** Picks the fields out of an input, without yet asking what date they make. */
export function scanGroups(input: string, format: string, locale: Locale): Scanned {
  const { expression, captures, order } = readerOf(format, locale);
  const match = expression.exec(input);
  if (!match) throw new TclError('input string does not match supplied format', ['CLOCK', 'badInputString']);
  const fields: Fields = {};
  captures.forEach(({ field, names }, index) => {
    const text = match[index + 1];
    if (field === 'seconds' || field === 'zone') fields[field] = text;
    else if (field) fields[field] = names ? names.get(text.toLowerCase()) : Number(text);
  });
  if ((fields.weekday ?? 0) > 7) throw new TclError('day of week is greater than 7', ['CLOCK', 'badDayOfWeek']);
  return { fields, order };
}

const readerOf = cachedByFormat((format, locale) => {
  const pieces = locale.split(format).map((text) => pieceOf(text, locale));
  const source = pieces.map((piece) => piece.source).join('');
  const captures = pieces.flatMap((piece) => piece.captures);
  // Neighbouring runs of white space are merged, since every way to divide them would be tried.
  const merged = `^\\s*${source}\\s*$`.replace(/\\\\|(?:\\s[*+]){2,}/g, (run) => {
    if (run === '\\\\') return run;
    return run.includes('+') ? '\\s+' : '\\s*';
  });
  return { expression: new RegExp(merged, 'i'), captures, order: captures.map(({ field }) => field) };
});

function pieceOf(text: string, locale: Locale): Piece {
  if (/^\s$/.test(text)) return { source: '\\s+', captures: [] };
  if (text in OTHER_GROUPS) {
    const [source, ...fields] = OTHER_GROUPS[text];
    return { source, captures: fields.map((field) => ({ field })) };
  }
  if (text.length === 2 && text[1] in SHORT_NUMBERS) {
    return { source: '\\s*(\\d\\d?)', captures: [{ field: SHORT_NUMBERS[text[1]] }] };
  }
  return namedPieceOf(text, locale) ?? { source: quote(CHARACTER_GROUPS[text] ?? text), captures: [] };
}

type Name = readonly [name: string, value: number];

function numbered(names: readonly string[], first = 0): Name[] {
  return names.map((name, index) => [name, first + index]);
}

function namedPieceOf(group: string, locale: Locale): Piece | undefined {
  const names = (first: number, ...keys: MessageKey[]): Name[] =>
    keys.flatMap((key) => numbered(locale.words(key), first));
  if (NUMERAL_GROUP.test(group)) return oneOf(SHORT_NUMBERS[group[2]] ?? 'weekday', numbered(locale.numerals));
  switch (group) {
    case '%a':
    case '%A':
      return oneOf('weekday', names(0, 'DAYS_OF_WEEK_ABBREV', 'DAYS_OF_WEEK_FULL'));
    case '%b':
    case '%B':
    case '%h':
      return oneOf('month', names(1, 'MONTHS_ABBREV', 'MONTHS_FULL'));
    case '%p':
    case '%P':
      return oneOf('isAfternoon', numbered([locale.text('AM'), locale.text('PM')]));
    case '%EE': {
      const pairs = [
        [locale.text('CE'), locale.text('BCE')],
        ['c.e.', 'b.c.e.'],
        ['a.d.', 'b.c.'],
      ];
      return oneOf(
        'isBeforeCommonEra',
        pairs.flatMap((pair) => numbered(pair)),
      );
    }
    case '%EC':
      return oneOf(undefined, numbered(locale.eras.map(({ name }) => name)));
    case '%Ey':
      return oneOf(undefined, numbered(locale.numerals));
    default:
      return undefined;
  }
}

/** Matches any of some names, or a prefix that leaves no doubt about the value. */
function oneOf(field: NumericField | undefined, choices: readonly Name[]): Piece {
  const spelled = choices.map(([name, value]): Name => [name.toLowerCase(), value]);
  const names = new Map(spelled);
  for (const [name, value] of spelled) {
    for (let length = 1; length < name.length; length++) {
      const prefix = name.slice(0, length);
      const isClear = spelled.every(([other, otherValue]) => otherValue === value || !other.startsWith(prefix));
      if (isClear) names.set(prefix, value);
    }
  }
  const longestFirst = [...names.keys()].sort((a, b) => b.length - a.length);
  return { source: `(${longestFirst.map(quote).join('|')})`, captures: [{ field, names }] };
}

function quote(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
