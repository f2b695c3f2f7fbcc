import { TclError } from '#tcl/errors';
import { lowBytes } from '#tcl/values/bytes';
import { asDict, type TclDict } from '#tcl/values/dict';
import { asInt } from '#tcl/values/numbers';
import type { Value } from '#tcl/values/value';
import { readLevel } from './packing';

/** The options of `zlib stream` and `zlib push`. */
export interface StreamSettings {
  level?: number;
  dictionary?: Buffer;
  header?: TclDict;
  limit?: number;
}

export const LARGEST_SIZE = 1 << 16;

/** `what` names it in the error. */
export function readSize(value: Value, what: string): number {
  const size = asInt(value);
  if (size >= 1 && size <= LARGEST_SIZE) return size;
  throw new TclError(`${what} must be 1 to ${LARGEST_SIZE}`, ['TCL', 'VALUE', 'BUFFERSIZE']);
}

export function applySetting(settings: StreamSettings, option: string, value: Value): void {
  try {
    if (option === '-level') settings.level = readLevel(value);
    else if (option === '-header') settings.header = asDict(value);
    else if (option === '-limit') settings.limit = readSize(value, 'read ahead limit');
    else settings.dictionary = lowBytes(value);
  } catch (error) {
    throw error instanceof TclError ? error.addContext(`in ${option} option`) : error;
  }
}
