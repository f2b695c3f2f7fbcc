import { mod, weekdayOnOrBefore } from '../calendar';
import { addDays, addMonths, instantOf, Moment, type Place } from '../moment';
import { fixedZone } from '../zones/zone';
import { readPhrases, type Statement, unreadable } from './phrases';

/** `clock scan` without `-format`: the date and time first, then the relative phrases in turn. */
export function scanFreeForm(input: string, base: number, basePlace: Place): number {
  const statement = readPhrases(input);
  rejectRepeats(input, statement);
  const { dates, zones, weekdays, months, shift } = statement;
  const place = zones.length > 0 ? { zone: fixedZone(zones[0]), locale: basePlace.locale } : basePlace;
  const baseMoment = new Moment(base, basePlace);
  const { year = baseMoment.date.year, month, day } = { ...baseMoment.date, ...dates[0] };
  const julianDay = baseMoment.calendar.dayOf(dates.length > 0 ? widenYear(year) : year, month, day);
  const secondOfDay = timeOfDay(statement) ?? baseMoment.secondOfDay;
  let seconds = instantOf(julianDay, secondOfDay, place.zone);

  if (shift) seconds = addDays(addMonths(seconds, shift.months, place), shift.days, place) + shift.seconds;
  if (weekdays.length > 0 && dates.length === 0) {
    const [{ ordinal, weekday }] = weekdays;
    const today = new Moment(seconds, place).julianDay;
    const weeks = ordinal > 0 ? ordinal - 1 : ordinal;
    seconds = instantOf(weekdayOnOrBefore(weekday, today + 6) + 7 * weeks, secondOfDay, place.zone);
  }
  if (months.length > 0) {
    const [{ ordinal, month: wanted }] = months;
    const sign = ordinal > 0 ? 1 : -1;
    const distance = sign * (mod(sign * (wanted - month), 12) || 12);
    seconds = addMonths(addMonths(seconds, 12 * (ordinal - sign), place), distance, place);
  }
  return seconds;
}

function rejectRepeats(input: string, { dates, times, zones, weekdays, months }: Statement): void {
  const lists = { date: dates, 'time of day': times, 'time zone': zones, weekday: weekdays, 'ordinal month': months };
  for (const [name, entries] of Object.entries(lists)) {
    if (entries.length > 1) throw unreadable(input, `more than one ${name} in string`);
  }
}

function widenYear(year: number): number {
  if (year >= 100) return year;
  return year + (year <= 38 ? 2000 : 1900);
}

/** Naming a day in any way, without a time, means its midnight. */
function timeOfDay({ times, dates, weekdays, months, shift }: Statement): number | undefined {
  if (times.length > 0) return times[0];
  return dates.length + weekdays.length + months.length > 0 || shift?.months || shift?.days ? 0 : undefined;
}
