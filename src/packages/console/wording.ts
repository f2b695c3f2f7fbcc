import type { Seconds } from '#engine/der/time';

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `2030-01-31T12:00:00Z` */
export function isoTime(time: Seconds): string {
  return new Date(time * 1000).toISOString().replace('.000', '');
}

/** `2030-01-31 12:00:00 UTC`, from the form above. */
export function readableTime(iso: string): string {
  return iso.replace('T', ' ').replace('Z', ' UTC');
}

const HEX_DIGITS = '0123456789ABCDEF';

export function colonHex(bytes: Buffer): string {
  const pairs: string[] = [];
  for (let index = 0; index < bytes.length; index++)
    pairs.push(HEX_DIGITS[bytes[index] >> 4] + HEX_DIGITS[bytes[index] & 15]);
  return pairs.join(':');
}

/** Small numbers in decimal too, since that is how scripts see them. */
export function serialText(serial: bigint): string {
  const hex = `${serial < 0n ? '-' : ''}0x${(serial < 0n ? -serial : serial).toString(16)}`;
  return serial < 2n ** 64n ? `${serial} (${hex})` : hex;
}

/** The names of the bits that are set in a mask. */
export function namesOfBits(mask: number, names: readonly (string | undefined)[]): string {
  return names.filter((name, bit) => name && mask & (1 << bit)).join(', ');
}
