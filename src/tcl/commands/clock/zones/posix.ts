import { dayOfSeconds, daysInYear, GREGORIAN, secondsOfDay, weekdayOnOrBefore } from '../calendar';
import { fixedZone, joinOffset, type LocalRule, type Zone } from './zone';

const NAME = '([a-z]+|<[-+a-z\\d]+>)';
const TIME = '([-+]?\\d{1,3}(?::\\d\\d?){0,2})';
const CHANGE = `(J?\\d+|M\\d+\\.\\d+\\.\\d+)(?:/${TIME})?`;
const SPECIFICATION = `^${NAME}${TIME}(?:${NAME}${TIME}?(?:,${CHANGE}(?:,${CHANGE})?)?)?$`;

const HOUR = 3600;

/** Reads a zone such as `CET-1CEST,M3.5.0,M10.5.0/3` (POSIX.1, section 8.3); undefined if it is not one. */
export function posixZone(specification: string): Zone | undefined {
  const match = new RegExp(SPECIFICATION, 'i').exec(specification);
  if (!match) return undefined;
  const [, name, offset, summerName, summerOffset, startDay, startTime, endDay, endTime] = match;
  const standard = localRule(name, 0 - readTime(offset));
  if (!summerName) return fixedZone(standard.offset, standard.name);
  const summer = localRule(summerName, summerOffset ? 0 - readTime(summerOffset) : standard.offset + HOUR);
  const [usualStart, usualEnd] = usualChanges(standard.offset);
  const start = startDay ? { day: startDay, time: readTime(startTime ?? '2') } : usualStart;
  const end = endDay ? { day: endDay, time: readTime(endTime ?? '2') } : usualEnd;
  return (seconds) => {
    const { year } = GREGORIAN.dateOf(dayOfSeconds(seconds + standard.offset));
    const from = localTimeOf(start, year) - standard.offset;
    const until = localTimeOf(end, year) - summer.offset;
    const isSummer = from < until ? seconds >= from && seconds < until : seconds >= from || seconds < until;
    return isSummer ? summer : standard;
  };
}

function localRule(name: string, offset: number): LocalRule {
  return { name: name.replace(/[<>]/g, ''), offset };
}

function readTime(text: string): number {
  return joinOffset(text[0], ...text.replace(/^[-+]/, '').split(':'));
}

/** The day of a change to or from summer time, and the time that clocks show just before it. */
interface Change {
  readonly day: string;
  readonly time: number;
}

/** Without rules, zones east of Greenwich follow Europe, and the others the United States. */
function usualChanges(offset: number): [start: Change, end: Change] {
  if (offset < 0 || offset > 12 * HOUR) {
    return [
      { day: 'M3.2.0', time: 2 * HOUR },
      { day: 'M11.1.0', time: 2 * HOUR },
    ];
  }
  const time = offset > 2 * HOUR ? 2 * HOUR : offset + HOUR;
  return [
    { day: 'M3.5.0', time },
    { day: 'M10.5.0', time: time + HOUR },
  ];
}

function localTimeOf({ day, time }: Change, year: number): number {
  return secondsOfDay(changeDay(day.toUpperCase(), year)) + time;
}

/** `Mm.w.d` is weekday d of week w (5 for the last) of month m. `Jn` counts from 1 without leap days; `n`, from 0. */
function changeDay(day: string, year: number): number {
  const [number, week, weekday] = day.replace(/^[JM]/, '').split('.').map(Number);
  if (day.startsWith('M')) {
    const weekEnd = week < 5 ? GREGORIAN.dayOf(year, number, 7 * week) : GREGORIAN.dayOf(year, number + 1, 0);
    return weekdayOnOrBefore(weekday, weekEnd);
  }
  const uncounted = !day.startsWith('J') || (number > 59 && daysInYear(year) === 366) ? 1 : 0;
  return GREGORIAN.dayOf(year, 1, number + uncounted);
}
