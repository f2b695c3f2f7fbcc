import { test } from 'node:test';
import fc from 'fast-check';
import { assertSameCalls } from '../../support/compare';
import { oneOf, sample } from './arbitraries';

const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const digits = (min: number, max: number, width = 1) => between(min, max).map((n) => String(n).padStart(width, '0'));

/** tclsh knows no summer time after 2037 when it reads the system's zone files. */
const modernTime = between(-2e9, 2e9).map(String);
const anyTime = fc.oneof(
  modernTime,
  between(-2e6, 2e6).map((n) => String(n * 43_201)),
);
const zone = oneOf(
  ':UTC :America/New_York Europe/Berlin :Australia/Lord_Howe :Asia/Kolkata +0530 -01:23:45 EST5 <+03>-3',
);
const timeAndPlace = fc.oneof(
  fc.tuple(modernTime, fc.constant('-timezone'), zone),
  fc.tuple(anyTime, fc.constant('-gmt'), fc.constant('1'), fc.constant('-locale'), oneOf('c en_US')),
);

const EVERY_GROUP = [
  ...'aAbBcCdDegGhHIjJklmMnNpPrRsStTuUVwWxXyYzZ%+f',
  ...[...'cCExXyY'].map((letter) => `E${letter}`),
  ...[...'deHIklmMSuwy'].map((letter) => `O${letter}`),
];

function formatCalls(count: number): string[][] {
  const format = EVERY_GROUP.map((group) => `%${group}`).join('|');
  return sample(timeAndPlace, count).map((words) => ['clock', 'format', ...words, '-format', format]);
}

/** tclsh counts months backwards before the Common Era, so those times are left out. */
function addCalls(count: number): string[][] {
  const step = fc.tuple(between(-14, 14).map(String), oneOf('years month weeks day hours minute seconds'));
  return sample(fc.tuple(timeAndPlace, fc.array(step, { maxLength: 2 })), count)
    .filter(([[time]]) => Number(time) > -6e10 && Number(time) < 1.2e9)
    .map((words) => ['clock', 'add', words].flat(3));
}

const FIELDS: [group: string, text: fc.Arbitrary<string>][] = [
  ['%Y', digits(1890, 2030)],
  ['%y', digits(0, 30, 2)],
  ['%C', digits(19, 19)],
  ['%G', digits(1990, 2030)],
  ['%g', digits(70, 99)],
  ['%m', digits(0, 14)],
  ['%b', oneOf('Jan feb MARCH Apri Ju jul sept December')],
  ['%d', digits(0, 33)],
  ['%Od', digits(1, 31, 2)],
  ['%j', digits(0, 370)],
  ['%V', digits(1, 53)],
  ['%U', digits(1, 53)],
  ['%u', digits(0, 7)],
  ['%a', oneOf('Sun mon Tues T Wednesday frid')],
  ['%H', digits(0, 25)],
  ['%I', digits(1, 12)],
  ['%p', oneOf('am PM p')],
  ['%M', digits(0, 61)],
  ['%S', digits(0, 61)],
  ['%z', oneOf('+0100 -03:30 +05 Z est CEST')],
  ['%T', oneOf('01:02:03 23:59:59')],
  ['%D', oneOf('12/31/1999 2/29/2000')],
];

function scanCalls(count: number): string[][] {
  const fields = fc
    .noBias(fc.shuffledSubarray(FIELDS, { maxLength: 12 }))
    .chain((chosen) =>
      fc.tuple(fc.constant(chosen.map(([group]) => group)), fc.tuple(...chosen.map(([, text]) => text))),
    );
  return sample(fc.tuple(fields, modernTime, zone), count).map(([[groups, texts], base, timezone]) => [
    ...['clock', 'scan', texts.join(' '), '-format', groups.join(' ')],
    ...['-base', base, '-timezone', timezone],
  ]);
}

function freeFormCalls(count: number): string[][] {
  const phrase = fc.oneof(
    oneOf('12:30 1:02:03 11pm 12am 7:15pm 25:00 gmt EST pdt Z +0200 -0530 - + , / : (note) what'),
    oneOf('1/31 10/23/92 2026-12-20 20-Dec-2026 20261220 20261220T101112 20261220T10:11:12 2026-12-20T10:11:12 101112'),
    oneOf('Jan feb. March sept mon Tuesday sat, next last ago now today tomorrow yesterday epoch dst'),
    oneOf('year months fortnight weeks day hours min secs +1 -2'),
    fc.constantFrom('Dec 20', '5 March', '3 days', '2 monday', 'Jul 4, 1976', '10:11 2020'),
  );
  const input = fc.array(phrase, { maxLength: 4 }).map((phrases) => phrases.join(' '));
  const place = oneOf(':UTC :America/New_York +0530');
  // tclsh misreads a bare number before another number, and refuses a zone straight after a numeric date
  // or `dst` after a summer zone.
  const sound = input.filter(
    (text) => !/(2020|last) [(\d]|(-20|\d{6})( \(note\))? (gmt|EST|Z)|pdt( \(note\))? dst/.test(text),
  );
  return sample(fc.tuple(sound, between(0, 1e9), place), count).map(([text, base, timezone]) => [
    ...['clock', 'scan', text],
    ...['-base', String(base), '-timezone', timezone],
  ]);
}

test('every format group agrees with tclsh', () => assertSameCalls(formatCalls(1000)));
test('clock arithmetic agrees with tclsh', () => assertSameCalls(addCalls(1500)));
test('scanning by format agrees with tclsh', () => assertSameCalls(scanCalls(1000)));
test('free-form dates agree with tclsh', () => assertSameCalls(freeFormCalls(2000)));
