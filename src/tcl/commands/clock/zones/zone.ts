/** How a zone's clocks are set at some instant. */
export interface LocalRule {
  /** Seconds east of Greenwich. */
  readonly offset: number;
  readonly name: string;
}

/** The rule in force at a time, given in seconds since the epoch. */
export type Zone = (seconds: number) => LocalRule;

export function fixedZone(offset: number, name = formatOffset(offset)): Zone {
  const rule = { offset, name };
  return () => rule;
}

/** `+hhmm`, with seconds if there are any. */
export function formatOffset(offset: number): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, ...(size % 60 ? [size % 60] : [])];
  return (offset < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join('');
}

/** Seconds from the parts of a time or offset, of which any may be missing. */
export function joinOffset(sign = '+', hours = '0', minutes = '0', seconds = '0'): number {
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === '-' ? 0 - size : size;
}

/** The instant at which a zone's clocks show `local`. Where they skip or repeat, the first offset to recur wins. */
export function toUniversal(zone: Zone, local: number): number {
  const tried: number[] = [];
  let { offset } = zone(local);
  while (!tried.includes(offset)) {
    tried.push(offset);
    offset = zone(local - offset).offset;
  }
  return local - offset;
}
