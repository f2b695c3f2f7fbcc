import { TclError } from '#tcl/errors';
import { type CivilDate, daysInYear, floorDiv } from '../calendar';
import { STARDATE_EPOCH } from '../format-time';
import { type Token, tokenize } from './tokens';

/** What the phrases of a free-form date have said. More than one entry in a list is an error. */
export class Statement {
  readonly times: number[] = [];
  readonly dates: Partial<CivilDate>[] = [];
  readonly zones: number[] = [];
  readonly weekdays: { ordinal: number; weekday: number }[] = [];
  readonly months: { ordinal: number; month: number }[] = [];
  shift: { months: number; days: number; seconds: number } | undefined = undefined;

  /** `meridian` is 0 or 12. As in Tcl, a time that no clock shows is the second before midnight. */
  addTime(hour: number, minute = 0, second = 0, meridian?: number): void {
    const isValidHour = meridian === undefined ? hour >= 0 && hour <= 23 : hour >= 1 && hour <= 12;
    const isValid = isValidHour && minute >= 0 && minute <= 59 && second >= 0 && second <= 59;
    const hours = meridian === undefined ? hour : (hour % 12) + meridian;
    this.times.push(isValid ? 3600 * hours + 60 * minute + second : -1);
  }

  addDate(year: number | undefined, month: number, day: number): void {
    this.dates.push({ year, month, day });
  }

  addShift(count: number, unit: Pick<Token, 'kind' | 'value'>): void {
    this.shift ??= { months: 0, days: 0, seconds: 0 };
    this.shift[unit.kind as keyof typeof this.shift] += count * unit.value;
  }

  /** `ago` turns round everything before it. */
  reverseShift(): void {
    const { shift } = this;
    this.shift = shift && { months: -shift.months, days: -shift.days, seconds: -shift.seconds };
  }

  /** A number alone is the year once a date and time are known, and otherwise a time. */
  addNumber({ value, text }: Token): void {
    const date = this.dates.length - 1;
    if (date >= 0 && this.times.length > 0 && !this.shift) this.dates[date] = { ...this.dates[date], year: value };
    else if (text.length <= 2 || value < 0) this.addTime(value);
    else this.addTime(floorDiv(value, 100), value % 100);
  }
}

/** Notes a phrase, given the value of each of its tokens. */
type Action = (statement: Statement, values: readonly number[], tokens: readonly Token[]) => void;

/** The three parts of `yyyymmdd` or `hhmmss`. */
function unpack(digits: number): [number, number, number] {
  return [floorDiv(digits, 10_000), floorDiv(digits, 100) % 100, digits % 100];
}

function addInstant(s: Statement, date: [number, number, number], time: [number, number, number]): void {
  s.addDate(...date);
  s.addTime(...time);
}

function addStardate(s: Statement, whole: number, tenths: number): void {
  const year = floorDiv(whole, 1000) + STARDATE_EPOCH;
  addInstant(s, [year, 1, 1], [0, 0, 0]);
  s.addShift(floorDiv((whole % 1000) * daysInYear(year), 1000), { kind: 'days', value: 1 });
  s.addShift(tenths, { kind: 'seconds', value: 8640 });
}

/** Each phrase, as the kinds of its tokens. `|` parts the kinds that one token may have. */
const PHRASES: Readonly<Record<string, Action>> = {
  n: (s, _, [number]) => s.addNumber(number),
  'n meridian': (s, v) => s.addTime(v[0], 0, 0, v[1]),
  'n : n': (s, v) => s.addTime(v[0], v[2]),
  'n : n meridian': (s, v) => s.addTime(v[0], v[2], 0, v[3]),
  'n : n : n': (s, v) => s.addTime(v[0], v[2], v[4]),
  'n : n : n meridian': (s, v) => s.addTime(v[0], v[2], v[4], v[5]),

  zone: (s, v) => s.zones.push(v[0]),
  'zone dst': (s, v) => s.zones.push(v[0] + 3600),
  '+|- n': (s, v) => s.zones.push(v[0] * (3600 * Math.trunc(v[1] / 100) + 60 * (v[1] % 100))),

  weekday: (s, v) => s.weekdays.push({ ordinal: 1, weekday: v[0] }),
  'weekday ,': (s, v) => s.weekdays.push({ ordinal: 1, weekday: v[0] }),
  'n weekday': (s, v) => s.weekdays.push({ ordinal: v[0], weekday: v[1] }),
  '+|- n weekday': (s, v) => s.weekdays.push({ ordinal: v[0] * v[1], weekday: v[2] }),
  'next weekday': (s, v) => s.weekdays.push({ ordinal: 2, weekday: v[1] }),

  'n / n': (s, v) => s.addDate(undefined, v[0], v[2]),
  'n / n / n': (s, v) => s.addDate(v[4], v[0], v[2]),
  'n - month - n': (s, v) => s.addDate(v[4], v[2], v[0]),
  'n - n - n': (s, v) => s.addDate(v[0], v[2], v[4]),
  'month n': (s, v) => s.addDate(undefined, v[0], v[1]),
  'month n , n': (s, v) => s.addDate(v[3], v[0], v[1]),
  'n month': (s, v) => s.addDate(undefined, v[1], v[0]),
  'n month n': (s, v) => s.addDate(v[2], v[1], v[0]),
  packed: (s, v) => s.addDate(...unpack(v[0])),
  epoch: (s) => s.addDate(1970, 1, 1),

  'next month': (s, v) => s.months.push({ ordinal: 1, month: v[1] }),
  'next n month': (s, v) => s.months.push({ ordinal: v[1], month: v[2] }),

  'packed packed': (s, v) => addInstant(s, unpack(v[0]), unpack(v[1])),
  'packed T packed': (s, v) => addInstant(s, unpack(v[0]), unpack(v[2])),
  'packed T n : n : n': (s, v) => addInstant(s, unpack(v[0]), [v[2], v[4], v[6]]),
  'n - n - n T n : n : n': (s, v) => addInstant(s, [v[0], v[2], v[4]], [v[6], v[8], v[10]]),
  'stardate n . n': (s, v) => addStardate(s, v[1], v[3]),

  'months|days|seconds': (s, _, t) => s.addShift(1, t[0]),
  'n|next months|days|seconds': (s, v, t) => s.addShift(v[0], t[1]),
  '+|-|next n months|days|seconds': (s, v, t) => s.addShift(v[0] * v[1], t[2]),
};

let grammar: { kinds: string[][]; action: Action }[] | undefined;

function fits(token: Token, kinds: readonly string[] = []): boolean {
  return kinds.includes(token.kind) || (kinds.includes('T') && token.text.toUpperCase() === 'T');
}

/** Reads a free-form date. A phrase takes every token that could continue it, and must then be complete. */
export function readPhrases(input: string): Statement {
  grammar ??= Object.entries(PHRASES).map(([phrase, action]) => ({
    kinds: phrase.split(' ').map((kinds) => kinds.split('|')),
    action,
  }));
  const statement = new Statement();
  const tokens = tokenize(input);
  for (let start = 0, end = 0; tokens[start].kind !== 'end'; start = end) {
    let candidates = grammar;
    for (; ; end++) {
      const longer = candidates.filter(({ kinds }) => fits(tokens[end], kinds[end - start]));
      if (longer.length === 0) break;
      candidates = longer;
    }
    const phrase = candidates.find(({ kinds }) => kinds.length === end - start);
    if (!phrase) throw unreadable(input, `syntax error (characters ${tokens[end].first}-${tokens[end].last})`);
    const own = tokens.slice(start, end);
    phrase.action(
      statement,
      own.map(({ value }) => value),
      own,
    );
    if (tokens[end].kind === 'ago' && fits(tokens[end - 1], ['months', 'days', 'seconds'])) {
      statement.reverseShift();
      end++;
    }
  }
  return statement;
}

export function unreadable(input: string, reason: string): TclError {
  return new TclError(`unable to convert date-time string "${input}": ${reason}`);
}
