import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Calendar, dayOfSeconds, GREGORIAN } from '#tcl/commands/clock/calendar';
import { intlZone } from '#tcl/commands/clock/zones/intl';

test('Gregorian dates agree with Date', () => {
  const agrees = (date: Date) =>
    assert.deepEqual(GREGORIAN.dateOf(dayOfSeconds(date.getTime() / 1000)), {
      year: date.getUTCFullYear(),
      month: date.getUTCMonth() + 1,
      day: date.getUTCDate(),
    });
  fc.assert(fc.property(fc.date({ noInvalidDate: true }), agrees), { seed: 1, numRuns: 2000 });
});

test('days survive the trip through a date on either side of the change of calendar', () => {
  const calendar = new Calendar(2_299_161);
  const survives = (distance: number) => {
    const { year, month, day } = calendar.dateOf(2_299_161 + distance);
    return calendar.dayOf(year, month, day) === 2_299_161 + distance;
  };
  fc.assert(fc.property(fc.integer({ min: -3e6, max: 3e6 }), survives), { seed: 1, numRuns: 2000 });
});

test('Intl stands in for missing zone files', () => {
  assert.deepEqual({ ...intlZone('America/New_York')(1e9) }, { offset: -14_400, name: 'EDT' });
  assert.deepEqual({ ...intlZone('Europe/Berlin')(0) }, { offset: 3600, name: 'CET' });
  assert.deepEqual({ ...intlZone('Asia/Kathmandu')(1e9) }, { offset: 20_700, name: '+0545' });
  assert.equal(intlZone('Europe/London')(1.01e9).offset, 0);
  assert.equal(intlZone('Nowhere/Land'), undefined);
});
