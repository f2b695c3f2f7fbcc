/** Dates are worked out as Julian day numbers. Years count astronomically: 0 is 1 BCE. */

export const SECONDS_PER_DAY = 86_400;
const EPOCH_DAY = 2_440_588;

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export function floorDiv(a: number, b: number): number {
  return Math.floor(a / b);
}

export function mod(a: number, b: number): number {
  return a - b * Math.floor(a / b);
}

export function dayOfSeconds(seconds: number): number {
  return floorDiv(seconds, SECONDS_PER_DAY) + EPOCH_DAY;
}

export function secondsOfDay(julianDay: number): number {
  return (julianDay - EPOCH_DAY) * SECONDS_PER_DAY;
}

/** 1 for Monday to 7 for Sunday. */
export function weekdayOf(julianDay: number): number {
  return mod(julianDay, 7) + 1;
}

/** Sunday may be given as 0 or 7. */
export function weekdayOnOrBefore(weekday: number, julianDay: number): number {
  return julianDay - mod(weekdayOf(julianDay) - weekday, 7);
}

/** Each calendar's 1 March of year 0. Counting from March puts the leap day last. */
const JULIAN_ORIGIN = 1_721_118;
const GREGORIAN_ORIGIN = 1_721_120;

/** The Julian calendar up to some day, and the Gregorian from then on. */
export class Calendar {
  constructor(private readonly firstGregorianDay: number) {}

  /** A month or day out of range carries over. A date that the change skipped is read as Julian. */
  dayOf(year: number, month: number, day: number): number {
    const years = year + floorDiv(month - 3, 12);
    const days = 365 * years + floorDiv(years, 4) + daysBeforeMonth(mod(month - 3, 12)) + day - 1;
    const gregorian = GREGORIAN_ORIGIN + days - floorDiv(years, 100) + floorDiv(years, 400);
    return gregorian >= this.firstGregorianDay ? gregorian : JULIAN_ORIGIN + days;
  }

  dateOf(julianDay: number): CivilDate {
    let days = julianDay - JULIAN_ORIGIN;
    if (julianDay >= this.firstGregorianDay) {
      const centuries = floorDiv(4 * (julianDay - GREGORIAN_ORIGIN) + 3, 146_097);
      days = julianDay - GREGORIAN_ORIGIN + centuries - floorDiv(centuries, 4);
    }
    const years = floorDiv(4 * days + 3, 1461);
    const sinceMarch = days - floorDiv(1461 * years, 4);
    const months = floorDiv(5 * sinceMarch + 2, 153);
    return {
      year: months < 10 ? years : years + 1,
      month: ((months + 2) % 12) + 1,
      day: sinceMarch - daysBeforeMonth(months) + 1,
    };
  }

  /** In the year of the change, this counts the skipped days too. */
  dayOfYear(julianDay: number): number {
    const calendar = this.inForceOn(julianDay);
    return julianDay - calendar.dayOf(calendar.dateOf(julianDay).year, 1, 0);
  }

  /** The same day some months later, or the last of that month if it is shorter. */
  addMonths(julianDay: number, count: number): number {
    const { year, month, day } = this.dateOf(julianDay);
    const calendar = this.inForceOn(julianDay);
    const length = calendar.dayOf(year, month + count + 1, 1) - calendar.dayOf(year, month + count, 1);
    return this.dayOf(year, month + count, Math.min(day, length));
  }

  /** ISO 8601: weeks start on Monday, and week 1 holds 4 January. */
  dayOfIsoWeek(isoYear: number, week: number, weekday: number): number {
    return weekdayOnOrBefore(1, this.dayOf(isoYear, 1, 4)) + 7 * (week - 1) + weekday - 1;
  }

  isoWeekOf(julianDay: number): { year: number; week: number } {
    const { year } = this.dateOf(weekdayOnOrBefore(1, julianDay) + 3);
    return { year, week: floorDiv(julianDay - this.dayOfIsoWeek(year, 1, 1), 7) + 1 };
  }

  private inForceOn(julianDay: number): Calendar {
    return julianDay >= this.firstGregorianDay ? GREGORIAN : JULIAN;
  }
}

export const GREGORIAN = new Calendar(-Infinity);
const JULIAN = new Calendar(Infinity);

function daysBeforeMonth(monthsSinceMarch: number): number {
  return floorDiv(153 * monthsSinceMarch + 2, 5);
}

export function daysInYear(year: number): number {
  return GREGORIAN.dayOf(year + 1, 1, 1) - GREGORIAN.dayOf(year, 1, 1);
}
