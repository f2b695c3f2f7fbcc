import type { Seconds } from '../der/time';

const UNITS = [
  ['year', 365.2425 * 86400, 2],
  ['day', 86400, 2],
  ['hour', 3600, 2],
  ['minute', 60, 2],
] as const;

/** `in 12 days`, or `3 hours ago`. */
export function fromNow(time: Seconds, now: Seconds): string {
  const size = Math.abs(time - now);
  const [unit, length] = UNITS.find(([, each, least]) => size >= each * least) ?? ['second', 1];
  const count = Math.round(size / length);
  const span = `${count} ${unit}${count === 1 ? '' : 's'}`;
  return time >= now ? `in ${span}` : `${span} ago`;
}
