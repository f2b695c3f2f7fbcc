import { offsetOfAbbreviation } from '../zones/abbreviations';

/** `kind` is a word of the grammar, or the character itself for punctuation. */
interface Meaning {
  readonly kind: string;
  readonly value: number;
}

export interface Token extends Meaning {
  readonly text: string;

  /** The range that an error reports, which takes in the white space before the token. */
  readonly first: number;
  readonly last: number;
}

const MONTHS = 'january february march april may june july august september october november december';
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday';

type Words = Readonly<Record<string, readonly [kind: string, value: number]>>;

/** These may also take a plural s. */
const UNITS: Words = {
  year: ['months', 12],
  month: ['months', 1],
  fortnight: ['days', 14],
  week: ['days', 7],
  day: ['days', 1],
  hour: ['seconds', 3600],
  minute: ['seconds', 60],
  min: ['seconds', 60],
  second: ['seconds', 1],
  sec: ['seconds', 1],
};

const OTHER_WORDS: Words = {
  am: ['meridian', 0],
  'a.m.': ['meridian', 0],
  pm: ['meridian', 12],
  'p.m.': ['meridian', 12],
  sept: ['month', 9],
  tues: ['weekday', 2],
  wednes: ['weekday', 3],
  thur: ['weekday', 4],
  thurs: ['weekday', 4],
  tomorrow: ['days', 1],
  yesterday: ['days', -1],
  today: ['days', 0],
  now: ['seconds', 0],
  last: ['n', -1],
  next: ['next', 1],
  ago: ['ago', 0],
  dst: ['dst', 0],
  epoch: ['epoch', 0],
  stardate: ['stardate', 0],
};

/** The tokens of a free-form date, the last of kind `end`. Text in parentheses is a comment. */
export function tokenize(input: string): Token[] {
  const tokens: Token[] = [];
  let first = 0;
  let commentDepth = 0;
  for (const { 0: text, index } of input.matchAll(/\d+|[a-z][a-z.]*|\S/gi)) {
    if (text === '(') commentDepth++;
    else if (commentDepth > 0) commentDepth -= text === ')' ? 1 : 0;
    else {
      tokens.push({ ...meaningOf(text.toLowerCase()), text, first, last: index + text.length - 1 });
      first = index + text.length;
    }
  }
  tokens.push({ kind: 'end', value: 0, text: '', first, last: input.length });
  return tokens;
}

/** Six digits or more are a date or time `packed` without separators. */
function meaningOf(text: string): Meaning {
  if (/^\d/.test(text)) return { kind: text.length < 6 ? 'n' : 'packed', value: Number(text) };
  if (!/^[a-z]/.test(text)) return { kind: text, value: text === '-' ? -1 : 1 };
  return (
    calendarName(text, MONTHS, 'month', 1) ??
    calendarName(text, WEEKDAYS, 'weekday', 0) ??
    lookUp(OTHER_WORDS, text) ??
    lookUp(UNITS, text.replace(/s$/, '')) ??
    zoneName(text.replaceAll('.', '')) ?? { kind: 'unknown', value: 0 }
  );
}

function calendarName(word: string, names: string, kind: string, firstValue: number): Meaning | undefined {
  const short = /^...\.?$/.test(word) ? word.slice(0, 3) : undefined;
  const index = names.split(' ').findIndex((name) => name === word || name.slice(0, 3) === short);
  return index < 0 ? undefined : { kind, value: firstValue + index };
}

function lookUp(words: Words, word: string): Meaning | undefined {
  return Object.hasOwn(words, word) ? { kind: words[word][0], value: words[word][1] } : undefined;
}

function zoneName(word: string): Meaning | undefined {
  const value = offsetOfAbbreviation(word);
  return value === undefined ? undefined : { kind: 'zone', value };
}
