import { formatOffset, joinOffset, type Zone } from './zone';

/** JavaScript's dates reach this many seconds either side of the epoch. */
const DATE_RANGE = 8.64e12;

function toDate(seconds: number): Date {
  return new Date(Math.max(-DATE_RANGE, Math.min(seconds, DATE_RANGE)) * 1000);
}

/** The zone of this process, as JavaScript sees it. */
export const processZone: Zone = (seconds) => {
  const offset = 0 - Math.round(toDate(seconds).getTimezoneOffset() * 60);
  return { offset, name: formatOffset(offset) };
};

/** A zone from Node's own tables, for systems without zone files; undefined if the name is unknown. */
export function intlZone(timeZone: string): Zone | undefined {
  const offsets = zoneNamer('en-US', timeZone, 'longOffset');
  if (!offsets) return undefined;
  // Each of these knows the abbreviations of its own part of the world.
  const namers = ['en-US', 'en-GB', 'en-AU', 'en-IN'].map((locale) => zoneNamer(locale, timeZone, 'short'));
  return (seconds) => {
    const date = toDate(seconds);
    const offset = joinOffset(...(offsets(date).match(/[-+]|\d+/g) ?? []));
    return {
      offset,
      get name() {
        return namers.map((namer) => namer?.(date) ?? '').find((name) => /^[A-Z]+$/.test(name)) ?? formatOffset(offset);
      },
    };
  };
}

function zoneNamer(
  locale: string,
  timeZone: string,
  timeZoneName: 'short' | 'longOffset',
): ((date: Date) => string) | undefined {
  try {
    const format = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName });
    return (date) => format.formatToParts(date).find(({ type }) => type === 'timeZoneName')?.value ?? '';
  } catch {
    return undefined;
  }
}
