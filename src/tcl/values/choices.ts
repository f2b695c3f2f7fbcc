import { TclError } from '../errors';
import { str, type Value } from './value';

/** `a`, `a or b`, `a, b, or c`. */
export function listChoices(choices: readonly string[]): string {
  if (choices.length <= 2) return choices.join(' or ');
  return `${choices.slice(0, -1).join(', ')}, or ${choices.at(-1)}`;
}

/** The choice that `text` names in full, or alone begins; otherwise undefined. */
export function findChoice<T extends string>(text: string, choices: readonly T[]): T | undefined {
  if (choices.includes(text as T)) return text as T;
  const matches = choices.filter((choice) => choice.startsWith(text));
  return matches.length === 1 && text !== '' ? matches[0] : undefined;
}

/** Reads an option or keyword that may be abbreviated, failing with Tcl's `bad option "x": must be ...`. */
export function choose<T extends string>(value: Value, choices: readonly T[], what = 'option'): T {
  const text = str(value);
  const choice = findChoice(text, choices);
  if (choice !== undefined) return choice;
  const isAmbiguous = choices.filter((candidate) => candidate.startsWith(text)).length > 1;
  throw badChoice(isAmbiguous ? 'ambiguous' : 'bad', text, choices, what);
}

/** As `choose`, for the commands that allow no abbreviation. */
export function chooseExactly<T extends string>(value: Value, choices: readonly T[], what = 'option'): T {
  const text = str(value);
  if (choices.includes(text as T)) return text as T;
  throw badChoice('bad', text, choices, what);
}

function badChoice(fault: string, text: string, choices: readonly string[], what: string): TclError {
  const message = `${fault} ${what} "${text}": must be ${listChoices(choices)}`;
  return new TclError(message, ['TCL', 'LOOKUP', 'INDEX', what, text]);
}
