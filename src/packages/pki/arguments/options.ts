import { optionNames } from '#packages/common/option-names';
import { arityOf, type CommandSpec } from '#tcl/declaration';
import { chooseExactly, listChoices } from '#tcl/values/choices';
import { str, type Value } from '#tcl/values/value';
import { usageError } from './words';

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

/** Lets a command's options also come before its other arguments, unless those could be taken for options too. */
export function withOptionsFirst(command: CommandSpec): CommandSpec {
  const [required] = arityOf(command);
  if (!command.options || required === 0) return command;
  const widths = new Map<Value, number>(
    Object.keys(command.options).map((form) => [form.split(' ')[0], form.split(' ').length]),
  );
  return {
    ...command,
    run(args, interp) {
      let start = 0;
      while (widths.has(args[start])) start += widths.get(args[start]) ?? 0;
      const others = args.slice(start, start + required);
      const isClear = start > 0 && others.length === required && !others.some((word) => widths.has(word));
      return command.run(isClear ? [...args.slice(start), ...args.slice(0, start)] : args, interp);
    },
  };
}
