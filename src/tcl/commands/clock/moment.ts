import { type Calendar, type CivilDate, dayOfSeconds, mod, SECONDS_PER_DAY, secondsOfDay } from './calendar';
import type { Locale } from './locale';
import { type LocalRule, toUniversal, type Zone } from './zones/zone';

/** Where a time is read or written. */
export interface Place {
  readonly zone: Zone;
  readonly locale: Locale;
}

/** An instant as the clocks and calendars of some place show it. */
export class Moment {
  readonly rule: LocalRule;
  readonly calendar: Calendar;
  readonly julianDay: number;
  readonly secondOfDay: number;
  readonly date: CivilDate;

  constructor(
    readonly seconds: number,
    place: Place,
  ) {
    this.rule = place.zone(seconds);
    this.calendar = place.locale.calendar;
    this.julianDay = dayOfSeconds(seconds + this.rule.offset);
    this.secondOfDay = mod(seconds + this.rule.offset, SECONDS_PER_DAY);
    this.date = this.calendar.dateOf(this.julianDay);
  }
}

export function instantOf(julianDay: number, secondOfDay: number, zone: Zone): number {
  return toUniversal(zone, secondsOfDay(julianDay) + secondOfDay);
}

/** Keeps the local time of day, however long the days between are. */
export function addDays(seconds: number, count: number, place: Place): number {
  const { julianDay, secondOfDay } = new Moment(seconds, place);
  return instantOf(julianDay + count, secondOfDay, place.zone);
}

export function addMonths(seconds: number, count: number, place: Place): number {
  const { calendar, julianDay, secondOfDay } = new Moment(seconds, place);
  return instantOf(calendar.addMonths(julianDay, count), secondOfDay, place.zone);
}
