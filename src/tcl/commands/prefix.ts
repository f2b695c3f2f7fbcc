import type { EnsembleSpec } from '../declaration';
import { TclError } from '../errors';
import { errorCodeOf, jumpFor } from '../runtime/return-codes';
import { choose, chooseExactly } from '../values/choices';
import { list, listItems } from '../values/list';
import { str, type Value } from '../values/value';

function completions(table: Value, prefix: Value): string[] {
  return listItems(table)
    .map(str)
    .filter((entry) => entry.startsWith(str(prefix)));
}

function commonPrefix(first: string, second: string): string {
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return first.slice(0, length);
}

function readErrorOptions(value: Value): readonly Value[] {
  const options = listItems(value);
  if (options.length % 2 === 0) return options;
  throw new TclError('error options must have an even number of elements', ['TCL', 'VALUE', 'DICTIONARY']);
}

function match(args: readonly Value[]): Value {
  const words = args.slice(0, -2);
  let pick = choose;
  let what = 'option';
  let errorOptions: readonly Value[] | undefined;
  for (let index = 0; index < words.length; index++) {
    const option = choose(words[index], ['-error', '-exact', '-message']);
    if (option === '-exact') pick = chooseExactly;
    else if (++index === words.length) throw new TclError(`missing value for ${option}`, ['TCL', 'OPERATION', 'NOARG']);
    else if (option === '-message') what = str(words[index]);
    else errorOptions = readErrorOptions(words[index]);
  }
  const table = listItems(args[args.length - 2]).map(str);
  try {
    const word = str(args[args.length - 1]);
    if (!table.includes(word) && table.every((entry) => entry === '')) {
      throw new TclError(`bad ${what} "${word}": no valid options`, ['TCL', 'LOOKUP', 'INDEX', what, word]);
    }
    return pick(word, table, what);
  } catch (error) {
    if (errorOptions === undefined || !(error instanceof TclError)) throw error;
    if (errorOptions.length === 0) return '';
    return jumpFor(['-errorcode', errorCodeOf(error), ...errorOptions, '-code', 'error'], error.message).perform();
  }
}

export const prefixCommand: EnsembleSpec = {
  name: '::tcl::prefix',
  summary: 'Completes abbreviations from a table.',
  subcommands: [
    {
      name: 'all',
      usage: 'table string',
      summary: 'Lists the entries that start with a string.',
      run: ([table, prefix]) => list(completions(table, prefix)),
    },
    {
      name: 'longest',
      usage: 'table string',
      summary: 'Returns what all entries that start with a string have in common.',
      run([table, prefix]) {
        const [first = '', ...rest] = completions(table, prefix);
        return rest.reduce(commonPrefix, first);
      },
    },
    {
      name: 'match',
      usage: '?options? table string',
      arity: [2, Infinity],
      summary: 'Returns the one entry that a string abbreviates.',
      options: {
        '-exact': 'Allows no abbreviation.',
        '-message string': 'What an error calls the word.',
        '-error options': 'The return options of that error; empty to return nothing instead.',
      },
      run: match,
    },
  ],
};
