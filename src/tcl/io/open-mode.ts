import { constants } from 'node:fs';
import { TclError } from '../errors';
import { listChoices } from '../values/choices';
import { listItems } from '../values/list';
import { str, type Value } from '../values/value';
import type { Access } from './channel';

const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND, O_CREAT, O_EXCL, O_NOCTTY, O_NONBLOCK, O_TRUNC } = constants;

export interface OpenMode extends Access {
  readonly flags: number;
  readonly isBinary: boolean;
  readonly startsAtEnd: boolean;
}

const DIRECTIONS = new Map(Object.entries({ RDONLY: O_RDONLY, WRONLY: O_WRONLY, RDWR: O_RDWR }));
const MODIFIERS = new Map(
  Object.entries({
    APPEND: O_APPEND,
    BINARY: 0,
    CREAT: O_CREAT,
    EXCL: O_EXCL,
    NOCTTY: O_NOCTTY,
    NONBLOCK: O_NONBLOCK,
    TRUNC: O_TRUNC,
  }),
);

/** Reads the access argument of `open`: letters such as `rb+`, or a list such as `{WRONLY CREAT}`. */
export function parseOpenMode(value: Value): OpenMode {
  const text = str(value);
  return /^[a-z]/.test(text) ? parseLetters(text) : parseWords(accessWords(value));
}

function parseLetters(text: string): OpenMode {
  if (!/^[rwa](?:\+?b?|b\+)$/.test(text)) throw new TclError(`illegal access mode "${text}"`);
  const [letter] = text;
  const isBoth = text.includes('+');
  const direction = isBoth ? O_RDWR : letter === 'r' ? O_RDONLY : O_WRONLY;
  // With a+, a script may seek back and overwrite.
  const extra = letter === 'r' ? 0 : O_CREAT | (letter === 'w' ? O_TRUNC : isBoth ? 0 : O_APPEND);
  return modeOf(direction, extra, text.includes('b'), letter === 'a');
}

function accessWords(value: Value): string[] {
  try {
    return listItems(value).map(str);
  } catch (error) {
    if (error instanceof TclError) {
      error.trace = `${error.errorInfo}\n    while processing open access modes "${str(value)}"`;
    }
    throw error;
  }
}

function parseWords(words: readonly string[]): OpenMode {
  let direction: number | undefined;
  let extra = 0;
  for (const word of words) {
    if (!DIRECTIONS.has(word) && !MODIFIERS.has(word)) {
      const choices = listChoices([...DIRECTIONS.keys(), ...MODIFIERS.keys()]);
      throw new TclError(`invalid access mode "${word}": must be ${choices}`);
    }
    direction = DIRECTIONS.get(word) ?? direction;
    extra |= MODIFIERS.get(word) ?? 0;
  }
  if (direction === undefined) throw new TclError('access mode must include either RDONLY, WRONLY, or RDWR');
  return modeOf(direction, extra, words.includes('BINARY'), words.includes('APPEND'));
}

function modeOf(direction: number, extra: number, isBinary: boolean, startsAtEnd: boolean): OpenMode {
  return {
    read: direction !== O_WRONLY,
    write: direction !== O_RDONLY,
    flags: direction | extra,
    isBinary,
    startsAtEnd,
  };
}
