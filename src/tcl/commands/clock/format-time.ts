import { daysInYear, floorDiv, weekdayOf } from './calendar';
import { cachedByFormat, type Locale, type MessageKey } from './locale';
import { Moment, type Place } from './moment';
import { formatOffset } from './zones/zone';

type Field = (moment: Moment) => number;
type Writer = (moment: Moment) => string;

/** Years before the Common Era count up from 1 again. */
const yearOfEra = (year: number): number => (year > 0 ? year : 1 - year);

const year: Field = ({ date }) => yearOfEra(date.year);
const century: Field = (moment) => floorDiv(year(moment), 100);
const yearOfCentury: Field = (moment) => year(moment) % 100;
const isoYear: Field = ({ calendar, julianDay }) => yearOfEra(calendar.isoWeekOf(julianDay).year);
const month: Field = ({ date }) => date.month;
const day: Field = ({ date }) => date.day;
const dayOfYear: Field = ({ calendar, julianDay }) => calendar.dayOfYear(julianDay);
const weekday: Field = ({ julianDay }) => weekdayOf(julianDay);
const daysSinceSunday: Field = (moment) => weekday(moment) % 7;
const hour: Field = ({ secondOfDay }) => floorDiv(secondOfDay, 3600);
const hourOfHalfDay: Field = (moment) => hour(moment) % 12 || 12;
const minute: Field = ({ secondOfDay }) => floorDiv(secondOfDay, 60) % 60;
const second: Field = ({ secondOfDay }) => secondOfDay % 60;

/** The groups that are numbers: each one's field, width and padding. */
const NUMBERS: Readonly<Record<string, readonly [field: Field, width: number, fill?: string]>> = {
  C: [century, 2],
  d: [day, 2],
  e: [day, 2, ' '],
  g: [(moment) => isoYear(moment) % 100, 2],
  G: [isoYear, 2],
  H: [hour, 2],
  I: [hourOfHalfDay, 2],
  j: [dayOfYear, 3],
  J: [({ julianDay }) => julianDay, 7],
  k: [hour, 2, ' '],
  l: [hourOfHalfDay, 2, ' '],
  m: [month, 2],
  M: [minute, 2],
  N: [month, 2, ' '],
  s: [({ seconds }) => seconds, 1],
  S: [second, 2],
  u: [weekday, 1],
  U: [(moment) => floorDiv(dayOfYear(moment) + 6 - daysSinceSunday(moment), 7), 2],
  V: [({ calendar, julianDay }) => calendar.isoWeekOf(julianDay).week, 2],
  w: [daysSinceSunday, 1],
  W: [(moment) => floorDiv(dayOfYear(moment) + 7 - weekday(moment), 7), 2],
  y: [yearOfCentury, 2],
  Y: [year, 4],
};

/** The groups that `%O` can put in a locale's own numerals. */
export const NUMERAL_GROUP = /^%O[deHIklmMSuwy]$/;

/** The groups that stand for one character. */
export const CHARACTER_GROUPS: Readonly<Record<string, string>> = { '%%': '%', '%n': '\n', '%t': '\t' };

export function formatTime(seconds: number, format: string, place: Place): string {
  const moment = new Moment(seconds, place);
  let text = '';
  for (const part of partsOf(format, place.locale)) text += typeof part === 'string' ? part : part(moment);
  return text;
}

const partsOf = cachedByFormat((format, locale) =>
  locale.split(format).map((piece) => writerOf(piece, locale) ?? CHARACTER_GROUPS[piece] ?? piece),
);

function writerOf(group: string, locale: Locale): Writer | undefined {
  if (NUMERAL_GROUP.test(group)) return named(locale.numerals, NUMBERS[group[2]][0]);
  const number = group.length === 2 ? NUMBERS[group[1]] : undefined;
  if (!number) return wordWriterOf(group, locale);
  const [field, width, fill] = number;
  return (moment) => pad(field(moment), width, fill);
}

function wordWriterOf(group: string, locale: Locale): Writer | undefined {
  const monthName = (key: MessageKey): Writer => named(locale.words(key), (moment) => month(moment) - 1);
  const halfDay: Writer = (moment) => locale.text(hour(moment) < 12 ? 'AM' : 'PM');
  switch (group) {
    case '%a':
      return named(locale.words('DAYS_OF_WEEK_ABBREV'), daysSinceSunday);
    case '%A':
      return named(locale.words('DAYS_OF_WEEK_FULL'), daysSinceSunday);
    case '%b':
    case '%h':
      return monthName('MONTHS_ABBREV');
    case '%B':
      return monthName('MONTHS_FULL');
    case '%p':
      return (moment) => halfDay(moment).toUpperCase();
    case '%P':
      return halfDay;
    case '%Q':
      return stardate;
    case '%z':
      return ({ rule }) => formatOffset(rule.offset);
    case '%Z':
      return ({ rule }) => rule.name;
    case '%EE':
      return ({ date }) => locale.text(date.year > 0 ? 'CE' : 'BCE');
    case '%EC':
      return (moment) => alternativeYear(moment, locale).era;
    case '%Ey':
      return (moment) => alternativeYear(moment, locale).year;
    default:
      return undefined;
  }
}

function named(names: readonly string[], field: Field): Writer {
  return (moment) => names[field(moment)] ?? '';
}

function pad(number: number, width: number, fill = '0'): string {
  return number < 0 ? `-${pad(-number, width - 1)}` : String(number).padStart(width, fill);
}

/** Where a locale has no era for a date, its century serves as one. */
function alternativeYear(moment: Moment, { eras, numerals }: Locale): { era: string; year: string } {
  const era = eras.findLast(({ start }) => start <= moment.seconds + moment.rule.offset);
  const count = era ? year(moment) - era.yearOffset : yearOfCentury(moment);
  return { era: era?.name ?? pad(century(moment), 2), year: numerals[count] ?? String(count) };
}

export const STARDATE_EPOCH = 1946;

function stardate(moment: Moment): string {
  const thousandths = floorDiv(1000 * (dayOfYear(moment) - 1), daysInYear(moment.date.year));
  return `Stardate ${pad(year(moment) - STARDATE_EPOCH, 2)}${pad(thousandths, 3)}.${floorDiv(moment.secondOfDay, 8640)}`;
}
