/** What the commands of the JSON certificate schemes share: their one option, and the result of verifying. */

import type { Seconds } from '#engine/der/time';
import type { Refusal } from '#engine/refusal';
import { abbreviate } from '#tcl/errors';
import { chooseExactly } from '#tcl/values/choices';
import { dict, type TclDict } from '#tcl/values/dict';
import type { Value } from '#tcl/values/value';
import { printable } from '../console/printable';
import { asTime, now, usageError } from '../pki/arguments/words';

export const TIME_OPTION = { '-time seconds': 'Verifies at this time, not now.' };

const MAX_MESSAGE_LENGTH = 1000;

/** The value of a command's only option, from the words after its arguments. */
export function soleOption([name, value]: readonly Value[], option: string): Value | undefined {
  if (name === undefined) return undefined;
  chooseExactly(name, [option]);
  if (value === undefined) throw usageError(`value for "${option}" missing`);
  return value;
}

export function timeOption(words: readonly Value[]): Seconds {
  return asTime(soleOption(words, '-time') ?? now());
}

/** Whoever made a certificate chose the text that a message quotes, so it is made safe to print. */
export function verdict(refusal: Refusal | undefined, success: string): TclDict {
  const { reason, message } = refusal ?? { reason: 'ok', message: success };
  return dict({ valid: String(!refusal), reason, message: printable(abbreviate(message, MAX_MESSAGE_LENGTH)) });
}
