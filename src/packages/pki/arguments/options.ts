import { optionNames } from '#packages/common/option-names';
import { chooseExactly, listChoices } from '#tcl/values/choices';
import { str, type Value } from '#tcl/values/value';
import { usageError } from './common';

/** Reads `-option value ...`. Of an option that is given twice, the last value counts. */
export function readOptions(words: readonly Value[], declared: Readonly<Record<string, string>>): Map<string, Value> {
  const options = new Map<string, Value>();
  const names = optionNames(declared);
  for (let index = 0; index < words.length; index += 2) {
    // A misplaced word may be a key or a password, which Tcl's own message would quote.
    const mayBeQuoted = /^-\w{0,30}$/.test(str(words[index])) || names.includes(str(words[index]));
    if (!mayBeQuoted) throw usageError(`expected an option: ${listChoices(names)}`);
    const name = chooseExactly(words[index], names);
    if (index + 1 === words.length) throw usageError(`value for "${name}" missing`);
    options.set(name, words[index + 1]);
  }
  return options;
}
