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

function match(args: readonly Value[]): Value {
  const words = args.slice(0, -2);
  let pick = choose;
  const settings: { '-error'?: Value; '-message': Value } = { '-message': 'option' };
  for (let index = 0; index < words.length; index++) {
    const option = choose(words[index], ['-error', '-exact', '-message']);
    if (option === '-exact') pick = chooseExactly;
    else if (++index < words.length) settings[option] = words[index];
    else throw new TclError(`missing value for ${option}`, ['TCL', 'OPERATION', 'NOARG']);
  }
  const errorOptions = settings['-error'] === undefined ? undefined : listItems(settings['-error']);
  if (errorOptions && errorOptions.length % 2 !== 0) {
    throw new TclError('error options must have an even number of elements', ['TCL', 'VALUE', 'DICTIONARY']);
  }
  const table = listItems(args[args.length - 2]).map(str);
  try {
    return pick(args[args.length - 1], table, str(settings['-message']));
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
