/** How each locale writes dates: names from Intl, and a table of what tclsh writes otherwise. */

import { list } from '#tcl/values/list';
import { str } from '#tcl/values/value';
import type { MessageKey } from './locale';

type Messages = Partial<Record<MessageKey, string>>;

/** For each message, its values and the locales that use each. A region takes what it lacks from its language. */
const USAGE: Partial<Record<MessageKey, Readonly<Record<string, string>>>> = {
  DATE_FORMAT: {
    '%d.%m.%Y': 'de ro ru tr',
    '%d.%m.%y': 'ga_ie',
    '%e.%m.%Y': 'be cs fi is mk sk',
    '%d. %m. %y': 'fr_ch',
    '%d/%m/%Y': 'ar ca he es_ar es_cr es_ec es_pe es_py es_uy es_ve',
    '%e/%m/%Y': 'el en_au en_nz es_co es_gt es_mx th uk',
    '%d/%m/%y': 'en_ca en_gb en_ie fr_be',
    '%d-%m-%Y': 'da es_bo es_cl pt pt_br',
    '%e-%m-%Y': 'et',
    '%d-%m-%y': 'nl_be',
    '%m-%d-%Y': 'es_hn es_ni es_pr es_sv',
    '%m/%d/%Y': 'es_do es_pa',
    '%Y-%m-%d': 'de_at de_be fr_ca ko pl sq sv',
    '%Y-%m-%e': 'bg zh_cn',
    '%Y/%m/%d': 'en_za ja',
    '%Y/%m/%e': 'zh_tw',
    '%Y.%m.%d': 'hr ko_kr',
    '%Y.%m.%d.': 'hu',
    '%Y.%m.%e': 'lt sl sr',
    '%Y.%e.%m': 'lv',
    '%Y年%m月%e日': 'zh_hk',
    '%d %b %Y': 'en_be en_sg',
    '%d %B %Y': 'af_za en_bw en_in en_zw gl_es id_id it zh_sg',
    '%e %B %Y': 'fr nl',
    '%e. %B %Y': 'it_ch nb nn',
    '%e de %B de %Y': 'es',
    '%B %e, %Y': 'en_hk en_ph',
  },
  TIME_FORMAT: {
    '%k:%M:%S': 'bg cs en_be es et fi hu ja nl pt ru sk sl th uk zh_cn',
    '%k.%M.%S': 'be sr',
    '%H.%M.%S': 'lt',
    '%H:%M:%S': 'es_ar nl_be pt_br',
    '%r': 'en_ca',
  },
  TIME_FORMAT_12: {
    '%T': 'de_at de_be en_gb en_ie fr_be fr_ca fr_ch ga_ie nl_be pt_br',
    '%I:%M:%S': 'en_za',
    '%I:%M:%S %p': 'en_ca',
    '%I:%M:%S %P %z': 'en_au en_nz',
    '%l:%M:%S %P': 'af_za el en_bw en_hk en_ph en_zw gl_es id_id',
    '%P %I:%M:%S': 'en_sg ja zh_sg zh_tw',
    '%P %l:%M:%S': 'ko',
    '%P%I:%M:%S': 'zh_hk',
    '%P%I时%M分%S秒': 'zh_cn',
  },
  DATE_TIME_FORMAT: {
    '%a %d %b %Y %X %z': 'de_at de_be en_ca en_gb en_ie fr_be fr_ca fr_ch ga_ie nl_be pt_br',
    '%x %r %z': `af_za ar el en_bw en_hk en_ph en_sg en_za en_zw es_bo es_cl es_co es_cr es_do es_ec es_gt es_hn es_mx
      es_ni es_pa es_pe es_pr es_py es_sv es_uy es_ve gl_es id_id ko ko_kr zh_hk zh_sg zh_tw`,
  },
  LOCALE_DATE_FORMAT: { '%EY年%m月%d日': 'ja' },
  LOCALE_TIME_FORMAT: { '%H時%M分%S秒': 'ja' },
  LOCALE_DATE_TIME_FORMAT: { '%Ex (%a) %EX %z': 'ja' },
  // Julian day numbers. The default is 15 October 1582.
  GREGORIAN_CHANGE_DATE: {
    2299227: 'fr',
    2299238: 'fr_be nl_be',
    2299527: 'de_at',
    2301004: 'hu',
    2342032: 'da nb nn',
    2342165: 'nl',
    2361222: 'en',
    2361342: 'fr_ch it_ch',
    2361390: 'sv',
    2421639: 'ru',
    2422063: 'ro',
    2423480: 'el',
  },
  MONTHS_ABBREV: {
    'I II III IV V VI VII VIII IX X XI XII': 'bg cs',
    'Jan Feb Mrz Apr Mai Jun Jul Aug Sep Okt Nov Dez': 'de',
    'Jän Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez': 'de_at',
    'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec': 'ja',
    'Jan Fev Mar Abr Mai Jun Jul Ago Set Out Nov Dez': 'pt',
    'Ian Feb Mar Apr Mai Iun Iul Aug Sep Oct Nov Dec': 'ro',
    'ene feb mar abr may jun jul ago sep oct nov dic': 'es',
    'jan feb mar apr maj jun jul aug sep okt nov dec': 'da sv',
    'янв фев мар апр май июн июл авг сен окт ноя дек': 'ru',
    '一月 二月 三月 四月 五月 六月 七月 八月 九月 十月 十一月 十二月': 'zh',
  },
  DAYS_OF_WEEK_ABBREV: {
    'sø ma ti on to fr lø': 'da nb',
    'sö må ti on to fr lö': 'sv',
    'N Pn Wt Śr Cz Pt So': 'pl',
    'D L Ma Mi J V S': 'ro',
    'Dom Seg Ter Qua Qui Sex Sáb': 'pt',
    'Son Mon Die Mit Don Fre Sam': 'de_be',
    '星期日 星期一 星期二 星期三 星期四 星期五 星期六': 'zh',
  },
};

/** The words for before and after noon. */
const HALF_DAYS: Readonly<Record<string, readonly [am: string, pm: string]>> = {
  af: ['VM', 'NM'],
  ar: ['ص', 'م'],
  cs: ['dop.', 'odp.'],
  de: ['vorm.', 'nachm.'],
  de_be: ['vorm', 'nachm'],
  el: ['πμ', 'μμ'],
  en_hk: ['AM', 'PM'],
  en_in: ['AM', 'PM'],
  en_ph: ['AM', 'PM'],
  hu: ['DE', 'DU'],
  it: ['m.', 'p.'],
  ja: ['午前', '午後'],
  ko: ['오전', '오후'],
  zh: ['上午', '下午'],
};

/** The words for before and in the Common Era. */
const ERAS: Readonly<Record<string, readonly [bce: string, ce: string]>> = {
  cs: ['př.Kr.', 'po Kr.'],
  da: ['f.Kr.', 'e.Kr.'],
  de: ['v. Chr.', 'n. Chr.'],
  es: ['a.C.', 'd.C.'],
  fr: ['av. J.-C.', 'ap. J.-C.'],
  hu: ['i.e.', 'i.u.'],
  it: ['aC', 'dC'],
  ja: ['紀元前', '西暦'],
  nb: ['f.Kr.', 'e.Kr.'],
  pl: ['p.n.e.', 'n.e.'],
  ru: ['до н.э.', 'н.э.'],
  sv: ['f.Kr.', 'e.Kr.'],
  zh: ['公元前', '公元'],
};

/** Japan's eras since it took up the Gregorian calendar: the first day of each, and the year before its first. */
const JAPANESE_ERAS: readonly (readonly [start: string, name: string, yearOffset: number])[] = [
  ['-271821-04-20', '西暦', 0],
  ['1873-01-01', '明治', 1867],
  ['1912-07-30', '大正', 1911],
  ['1926-12-25', '昭和', 1925],
  ['1989-01-08', '平成', 1988],
  ['2019-05-01', '令和', 2018],
];

/** The names that tclsh starts with a capital, and Intl does not. */
const CAPITALIZED = { days: ['bg', 'cs', 'pt', 'sk'], shortDays: ['bg', 'cs', 'ru', 'sk'], months: ['bg', 'pt', 'ru'] };

function intlNames(locale: string): Messages {
  const [language] = locale.split('_');
  const tag = locale.replace('_', '-');
  if (language === 'en' || !/^[a-z]{2,3}(?:-[a-z]{2})?$/.test(tag)) return {};
  if (Intl.DateTimeFormat.supportedLocalesOf(tag).length === 0) return {};
  // The year 2006 began on a Sunday.
  const days = Array.from({ length: 7 }, (_, day) => Date.UTC(2006, 0, day + 1));
  const months = Array.from({ length: 12 }, (_, month) => Date.UTC(2006, month));
  const names = (dates: number[], options: Intl.DateTimeFormatOptions, capitalized: string[] = []): string => {
    const words = dates.map(new Intl.DateTimeFormat(tag, { ...options, calendar: 'gregory', timeZone: 'UTC' }).format);
    return str(
      list(words.map((word) => (capitalized.includes(language) ? word[0].toUpperCase() + word.slice(1) : word))),
    );
  };
  return {
    DAYS_OF_WEEK_ABBREV: names(days, { weekday: 'short' }, CAPITALIZED.shortDays),
    DAYS_OF_WEEK_FULL: names(days, { weekday: 'long' }, CAPITALIZED.days),
    MONTHS_ABBREV: names(months, { month: 'short' }),
    MONTHS_FULL: names(months, { month: 'long' }, CAPITALIZED.months),
  };
}

/** What one locale, such as `de` or `de_at`, adds to the one that it belongs to. */
export function conventionsOf(locale: string): Messages {
  // Of the regions, only Austria has names of its own that Intl and tclsh agree on.
  const messages = !locale.includes('_') || locale === 'de_at' ? intlNames(locale) : {};
  for (const [key, values] of Object.entries(USAGE)) {
    const found = Object.keys(values).find((value) => values[value].split(/\s+/).includes(locale));
    if (found !== undefined) messages[key as MessageKey] = found;
  }
  if (messages.DATE_FORMAT) messages.DATE_TIME_FORMAT ??= '%x %X %z';
  if (Object.hasOwn(HALF_DAYS, locale)) [messages.AM, messages.PM] = HALF_DAYS[locale];
  if (Object.hasOwn(ERAS, locale)) [messages.BCE, messages.CE] = ERAS[locale];
  if (locale === 'ja') {
    const eras = JAPANESE_ERAS.map(([start, name, offset]) => list([Date.parse(start) / 1000, name, offset]));
    messages.LOCALE_ERAS = str(list(eras));
  }
  return messages;
}
