import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { asBoolean, asWide, type Integer, integerTooLarge, notANumber, TclDouble, toNumber } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { Locales } from './locale';
import type { Place } from './moment';
import { requireZone } from './zones/index';

export type OptionName = '-base' | '-format' | '-gmt' | '-locale' | '-timezone';
export type Options = Partial<Record<OptionName, Value>>;

export const PLACE_OPTIONS = {
  '-gmt boolean': 'Works in UTC.',
  '-locale LOCALE': 'Uses the names and calendar of this locale.',
  '-timezone ZONE': 'Works in this zone: a location such as :Europe/Paris, +hhmm, or a POSIX TZ string.',
};

export function wrongClockArgs(usage: string): TclError {
  return new TclError(`wrong # args: should be "clock ${usage}"`, ['CLOCK', 'wrongNumArgs']);
}

/** The error of `clock scan` and `clock add`, which word it in their own way. */
export function badOption(word: string, names: readonly OptionName[]): TclError {
  const choices = `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;
  return new TclError(`bad option "${word}", must be ${choices}`, ['CLOCK', 'badOption', word]);
}

export function placeOf(options: Options, interp: Interp): Place {
  const { '-gmt': gmt, '-timezone': timezone, '-locale': locale = 'c' } = options;
  if (gmt !== undefined && timezone !== undefined) {
    throw new TclError('cannot use -gmt and -timezone in same call', ['CLOCK', 'gmtWithTimezone']);
  }
  const zone = requireZone(asBoolean(gmt ?? 0) ? ':GMT' : str(timezone ?? ''), interp);
  return { zone, locale: interp.service(Locales).find(str(locale)) };
}

export function asClockValue(value: Value): Integer {
  const number = toNumber(value);
  if (number === undefined || number instanceof TclDouble) throw notANumber('integer', value);
  return asWide(number);
}

/** A time for which a date can be worked out exactly: one within 285 million years of now. */
export function datable(seconds: Integer): number {
  if (typeof seconds === 'bigint' || !Number.isSafeInteger(seconds)) throw integerTooLarge();
  return seconds;
}
