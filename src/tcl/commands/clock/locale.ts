import type { Interp } from '#tcl/interp';
import { asDict, type TclDict, toDict } from '#tcl/values/dict';
import { listItems } from '#tcl/values/list';
import { asInteger } from '#tcl/values/numbers';
import { TextCache } from '#tcl/values/text-cache';
import { str, type Value } from '#tcl/values/value';
import { Calendar } from './calendar';
import { conventionsOf } from './conventions';

/** The root locale, under the keys that message catalogs use for `clock` (TIP 173). */
const ROOT = {
  AM: 'am',
  PM: 'pm',
  BCE: 'B.C.E.',
  CE: 'C.E.',
  DAYS_OF_WEEK_ABBREV: 'Sun Mon Tue Wed Thu Fri Sat',
  DAYS_OF_WEEK_FULL: 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday',
  MONTHS_ABBREV: 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec',
  MONTHS_FULL: 'January February March April May June July August September October November December',
  DATE_FORMAT: '%m/%d/%Y',
  DATE_TIME_FORMAT: '%a %b %e %H:%M:%S %Y',
  TIME_FORMAT: '%H:%M:%S',
  TIME_FORMAT_12: '%I:%M:%S %P',
  TIME_FORMAT_24: '%H:%M',
  TIME_FORMAT_24_SECS: '%H:%M:%S',
  LOCALE_DATE_FORMAT: '%m/%d/%Y',
  LOCALE_DATE_TIME_FORMAT: '%a %b %e %H:%M:%S %Y',
  LOCALE_TIME_FORMAT: '%H:%M:%S',
  LOCALE_YEAR_FORMAT: '%EC%Ey',
  LOCALE_ERAS: '',
  LOCALE_NUMERALS: '',
  GREGORIAN_CHANGE_DATE: '2299161',
};

export type MessageKey = keyof typeof ROOT;

/** The format groups that stand for several others. */
const SHORTHANDS: Readonly<Record<string, MessageKey>> = {
  '%c': 'DATE_TIME_FORMAT',
  '%r': 'TIME_FORMAT_12',
  '%R': 'TIME_FORMAT_24',
  '%T': 'TIME_FORMAT_24_SECS',
  '%x': 'DATE_FORMAT',
  '%X': 'TIME_FORMAT',
  '%Ec': 'LOCALE_DATE_TIME_FORMAT',
  '%Ex': 'LOCALE_DATE_FORMAT',
  '%EX': 'LOCALE_TIME_FORMAT',
  '%EY': 'LOCALE_YEAR_FORMAT',
};

const FIXED_SHORTHANDS: Readonly<Record<string, string>> = { '%D': '%m/%d/%Y', '%+': '%a %b %e %H:%M:%S %Z %Y' };

/** A period of a locale's alternative calendar, whose years count from `yearOffset`. */
interface Era {
  readonly start: number;
  readonly name: string;
  readonly yearOffset: number;
}

export class Locale {
  readonly calendar: Calendar;
  readonly eras: readonly Era[];

  /** The alternative numerals for 0 to 99. */
  readonly numerals: readonly string[];

  constructor(private readonly messages: Partial<Record<string, Value>>) {
    this.calendar = new Calendar(Number(asInteger(this.text('GREGORIAN_CHANGE_DATE'))));
    this.eras = this.words('LOCALE_ERAS').map((era) => {
      const [start = '', name = '', yearOffset = ''] = listItems(era);
      return { start: Number(asInteger(start)), name: str(name), yearOffset: Number(asInteger(yearOffset)) };
    });
    const numerals = this.words('LOCALE_NUMERALS');
    this.numerals = Array.from({ length: 100 }, (_, n) => numerals[n] ?? String(n).padStart(2, '0'));
  }

  text(key: MessageKey): string {
    return str(this.messages[key] ?? ROOT[key]);
  }

  words(key: MessageKey): string[] {
    return listItems(this.text(key)).map(str);
  }

  /** Cuts a format into its groups and single characters, spelling out groups such as `%c`. */
  split(format: string, enclosing: readonly string[] = []): string[] {
    return (format.match(/%[EO]?.?|./gs) ?? []).flatMap((piece) => {
      const spelled = piece in SHORTHANDS ? this.text(SHORTHANDS[piece]) : FIXED_SHORTHANDS[piece];
      return spelled === undefined || enclosing.includes(piece) ? piece : this.split(spelled, [...enclosing, piece]);
    });
  }
}

/** Keeps what `compile` makes of each format in each locale. */
export function cachedByFormat<T>(
  compile: (format: string, locale: Locale) => T,
): (format: string, locale: Locale) => T {
  const caches = new WeakMap<Locale, TextCache<T>>();
  return (format, locale) => {
    if (!caches.has(locale)) caches.set(locale, new TextCache(16_000));
    const cache = caches.get(locale) as TextCache<T>;
    return cache.get(format) ?? cache.set(format, compile(format, locale));
  };
}

/** The variable in which msgcat keeps its messages, by namespace, locale and source text. */
export const MESSAGES = '::msgcat::Msgs';

/** An interpreter's locales, with whatever its scripts gave msgcat for the namespace `::tcl::clock`. */
export class Locales {
  private known = new TextCache<Locale>(4000);
  private catalogs: Value | undefined = undefined;

  constructor(private readonly interp: Interp) {}

  find(requested: string): Locale {
    const catalogs = toDict(this.interp.peekVar(MESSAGES) ?? '')?.get('::tcl::clock');
    if (catalogs !== this.catalogs) this.known = new TextCache(4000);
    this.catalogs = catalogs;
    const name = (/^(?:current|system)$/i.test(requested) ? this.currentName() : requested).toLowerCase();
    return this.known.get(name) ?? this.known.set(name, buildLocale(name, asDict(catalogs ?? '')));
  }

  private currentName(): string {
    const { interp } = this;
    if (interp.globalNamespace.findCommand('::msgcat::mclocale')) return str(interp.invoke(['::msgcat::mclocale']));
    return localeOfEnvironment(interp);
  }
}

export function localeOfEnvironment(interp: Interp): string {
  const settings = ['LC_ALL', 'LC_MESSAGES', 'LANG'].map((name) => str(interp.peekVar(`::env(${name})`) ?? ''));
  // Each has the form language[_country][.codeset][@modifier].
  const setting = settings.find((text) => /^[^_.@]/.test(text)) ?? 'c';
  return setting.replace(/\.[^@]*/, '').replace('@', '_');
}

/** The catalog for `en_us` overrides the one for `en`, which overrides the root. */
function buildLocale(name: string, catalogs: TclDict): Locale {
  const parts = name.split('_');
  const messages: Record<string, Value> = {};
  for (let count = 0; count <= parts.length; count++) {
    const level = parts.slice(0, count).join('_');
    const catalog = asDict(catalogs.get(level) ?? '');
    Object.assign(messages, conventionsOf(level));
    for (const key of Object.keys(ROOT)) messages[key] = catalog.get(key) ?? messages[key];
  }
  return new Locale(messages);
}
