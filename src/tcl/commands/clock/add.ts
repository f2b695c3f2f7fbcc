import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import { findChoice } from '#tcl/values/choices';
import { fromBigInt, type Integer, toNumber } from '#tcl/values/numbers';
import { str } from '#tcl/values/value';
import { addDays, addMonths, type Place } from './moment';
import { asClockValue, badOption, datable, type Options, PLACE_OPTIONS, placeOf, wrongClockArgs } from './options';

const OPTIONS = ['-gmt', '-locale', '-timezone'] as const;

type Adder = (seconds: Integer, count: number, place: Place) => Integer;

function onCalendar(addUnits: typeof addDays, size: number): Adder {
  return (seconds, count, place) => datable(addUnits(datable(seconds), count * size, place));
}

function elapsed(size: number): Adder {
  return (seconds, count) => fromBigInt(BigInt(seconds) + BigInt(count * size));
}

const UNITS: Readonly<Record<string, Adder>> = {
  years: onCalendar(addMonths, 12),
  months: onCalendar(addMonths, 1),
  weeks: onCalendar(addDays, 7),
  days: onCalendar(addDays, 1),
  hours: elapsed(3600),
  minutes: elapsed(60),
  seconds: elapsed(1),
};

export const add: CommandSpec = {
  name: 'add',
  usage: 'clockval ?arg ...?',
  summary: 'Adds counts of years, months, weeks, days, hours, minutes or seconds to a time.',
  options: PLACE_OPTIONS,
  example: 'clock add [clock seconds] 1 year -1 day',
  run(args, interp) {
    if (args.length % 2 === 0) {
      throw wrongClockArgs('add clockval ?number units?... ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?');
    }
    const options: Options = {};
    const steps: [count: number, unit: string][] = [];
    for (let i = 1; i < args.length; i += 2) {
      const count = toNumber(args[i]);
      if (typeof count === 'number' && Math.abs(count) <= 0xffffffff) {
        steps.push([count, str(args[i + 1])]);
        continue;
      }
      const name = findChoice(str(args[i]), OPTIONS);
      if (!name) throw badOption(str(args[i]), OPTIONS);
      options[name] = args[i + 1];
    }
    const place = placeOf(options, interp);
    if (toNumber(args[0]) === undefined) throw new TclError(`expected number but got "${args[0]}"`);
    return steps.reduce((seconds, [count, unit]) => adderOf(unit)(seconds, count, place), asClockValue(args[0]));
  },
};

function adderOf(unit: string): Adder {
  const name = findChoice(unit, Object.keys(UNITS));
  if (name) return UNITS[name];
  const message = `unknown unit "${unit}", must be  years, months, weeks, days, hours, minutes or seconds`;
  throw new TclError(message, ['CLOCK', 'badUnit', unit]);
}
