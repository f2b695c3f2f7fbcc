import { TclError } from '#tcl/errors';
import { fromBigInt, type Integer } from '#tcl/values/numbers';
import { weekdayOnOrBefore } from '../calendar';
import { instantOf, Moment, type Place } from '../moment';
import { offsetOfAbbreviation } from '../zones/abbreviations';
import { findZone } from '../zones/index';
import { fixedZone, type Zone } from '../zones/zone';
import { type NumericField, type Scanned, scanGroups } from './groups';

type Values = Readonly<Record<NumericField, number>>;

/** One way to work out the day or the time of day from some fields. */
interface Recipe {
  readonly needs: readonly NumericField[];
  value(fields: Values, base: Moment): number;
}

/** 31 December 9999. */
const LAST_DAY = 5_373_484;

/** Two-digit years run from 1938 to 2037. */
function nearYear(year: number): number {
  return year + (year <= 37 ? 2000 : 1900);
}

function fullYear({ century, year, isBeforeCommonEra }: Values): number {
  return isBeforeCommonEra ? 1 - (100 * century + year) : 100 * century + year;
}

type YearOf = (fields: Values, base: Moment) => number;

function calendarDates(needs: readonly NumericField[], yearOf: YearOf): Recipe[] {
  return [
    { needs: [...needs, 'month', 'day'], value: (f, base) => base.calendar.dayOf(yearOf(f, base), f.month, f.day) },
    { needs: [...needs, 'dayOfYear'], value: (f, base) => base.calendar.dayOf(yearOf(f, base), 1, f.dayOfYear) },
  ];
}

function weekDate(needs: readonly NumericField[], yearOf: YearOf): Recipe {
  return {
    needs: [...needs, 'isoWeek', 'weekday'],
    value: (f, base) => base.calendar.dayOfIsoWeek(yearOf(f, base), f.isoWeek, f.weekday || 7),
  };
}

/** In order of preference, as the manual lists them under SCANNING TIMES. */
const DAY_RECIPES: readonly (readonly Recipe[])[] = [
  [{ needs: ['julianDay'], value: (f) => f.julianDay }],
  [
    ...calendarDates(['century', 'year'], fullYear),
    weekDate(['isoCentury', 'isoYear'], (f) => 100 * f.isoCentury + f.isoYear),
  ],
  [...calendarDates(['year'], (f) => nearYear(f.year)), weekDate(['isoYear'], (f) => nearYear(f.isoYear))],
  [
    ...calendarDates([], (_, base) => base.date.year),
    weekDate([], (_, base) => base.calendar.isoWeekOf(base.julianDay).year),
  ],
  [{ needs: ['day'], value: (f, { calendar, date }) => calendar.dayOf(date.year, date.month, f.day) }],
  [{ needs: ['weekday'], value: (f, base) => weekdayOnOrBefore(1, base.julianDay) + (f.weekday || 7) - 1 }],
];

const HOUR_RECIPES: readonly Recipe[] = [
  {
    needs: ['hourOfHalfDay', 'isAfternoon'],
    value: (f) => (f.hourOfHalfDay === 12 ? 0 : f.hourOfHalfDay) + 12 * f.isAfternoon,
  },
  { needs: ['hour'], value: (f) => f.hour },
];

/** `clock scan` with `-format`. What the input leaves out of the date comes from `base`. */
export function scanFormatted(input: string, format: string, base: number, place: Place): Integer {
  const scanned = scanGroups(input, format, place.locale);
  const { seconds, zone: zoneName, minute, second = 0 } = scanned.fields;
  const zone = zoneName === undefined ? place.zone : scannedZone(zoneName);
  if (seconds !== undefined) return scannedSeconds(seconds);

  const values = scanned.fields as Values;
  const baseMoment = new Moment(base, { zone, locale: place.locale });
  const julianDay = chooseRecipe(DAY_RECIPES, scanned)?.value(values, baseMoment) ?? baseMoment.julianDay;
  if (julianDay > LAST_DAY) throw new TclError('requested date too large to represent', ['CLOCK', 'dateTooLarge']);
  const hour = chooseRecipe([HOUR_RECIPES], scanned)?.value(values, baseMoment);
  const secondOfHour = minute === undefined ? 0 : 60 * minute + second;
  return instantOf(julianDay, hour === undefined ? 0 : 3600 * hour + secondOfHour, zone);
}

/** Of the first rank that has a complete recipe, the one whose fields stand furthest to the right. */
function chooseRecipe(ranks: readonly (readonly Recipe[])[], { order }: Scanned): Recipe | undefined {
  const weight = ({ needs }: Recipe): number => needs.reduce((sum, field) => sum + 2 ** order.lastIndexOf(field), 0);
  for (const rank of ranks) {
    const complete = rank.filter(({ needs }) => needs.every((field) => order.includes(field)));
    if (complete.length > 0) return complete.reduce((best, other) => (weight(other) > weight(best) ? other : best));
  }
  return undefined;
}

function scannedZone(name: string): Zone {
  const lowered = name.toLowerCase();
  const offset = offsetOfAbbreviation(lowered);
  const zone = offset === undefined ? findZone(name) : fixedZone(offset, name);
  if (!zone) throw new TclError(`time zone "${lowered}" not found`, ['CLOCK', 'badTZName', lowered]);
  return zone;
}

function scannedSeconds(digits: string): Integer {
  const seconds = BigInt(digits);
  if (seconds === BigInt.asIntN(64, seconds)) return fromBigInt(seconds);
  throw new TclError('integer value too large to represent', ['CLOCK', 'integervalueTooLarge']);
}
