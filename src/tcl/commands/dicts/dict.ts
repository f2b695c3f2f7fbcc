import type { EnsembleSpec } from '../../command';
import { arrayOf } from '../../compiler/operand';
import { variableCode } from '../../compiler/variables';
import { wrongArgs } from '../../errors';
import { asDict, TclDict } from '../../values/dict';
import { list } from '../../values/list';
import { appendText } from '../../values/text';
import { flag, type Value } from '../../values/value';
import { lappend } from '../lists/lists';
import { matcher } from '../name-filter';
import { increment } from '../scopes/variables';
import { type Update, updating } from '../updating';
import { findValueAt, valueAt, withoutValueAt, withValueAt } from './paths';
import { scriptSubcommands } from './scripts';

/** As `updating`, for the value of one key of the dict in a variable. */
function updatingKey(update: Update): ReturnType<typeof updating> {
  const updateKey = (old: Value | undefined, key: Value, args: readonly Value[]): Value => {
    const entries = asDict(old ?? '');
    return entries.with(key, update(entries.get(key), args));
  };
  return {
    run: ([name, key, ...args], interp) => interp.setVar(name, updateKey(interp.peekVar(name), key, args)),
    inline([name, key, ...args], out) {
      const variable = variableCode(out, name);
      return variable.set(out.call(updateKey, variable.peek, key.js, arrayOf(args)));
    },
  };
}

function withEntries(base: TclDict, items: readonly Value[]): TclDict {
  let result = base;
  for (let index = 0; index < items.length; index += 2) result = result.with(items[index], items[index + 1]);
  return result;
}

function merge([first = '', ...others]: readonly Value[]): Value {
  const base = asDict(first);
  const additions = others.map(asDict).filter((other) => other.size > 0);
  return additions.length === 0 ? first : base.merged(additions);
}

function column(value: Value, pattern: Value | undefined, which: 0 | 1): Value {
  const items = asDict(value).toList().items();
  const matches = matcher(pattern);
  return list(items.filter((item, index) => index % 2 === which && matches(item)));
}

export const dictCommand: EnsembleSpec = {
  name: 'dict',
  summary: 'Works on dicts: values that map keys to values, in order.',
  subcommands: [
    ...scriptSubcommands,
    {
      name: 'append',
      usage: 'dictVarName key ?value ...?',
      summary: "Adds strings to a key's value.",
      ...updatingKey((old, values) => appendText(old ?? '', values.join(''))),
    },
    {
      name: 'create',
      usage: '?key value ...?',
      summary: 'Makes a dict.',
      run(args) {
        if (args.length % 2 !== 0) throw wrongArgs('dict create ?key value ...?');
        return TclDict.fromFlat(args);
      },
    },
    {
      name: 'exists',
      usage: 'dictionary key ?key ...?',
      summary: 'Tells whether a path of keys leads to a value.',
      run: (args) => flag(findValueAt(args[0], args, 1) !== undefined),
    },
    {
      name: 'get',
      usage: 'dictionary ?key ...?',
      summary: 'Returns the value at a path of keys.',
      run: (args) => (args.length === 1 ? asDict(args[0]) : valueAt(args[0], args, 1)),
    },
    {
      name: 'incr',
      usage: 'dictVarName key ?increment?',
      summary: "Adds to a key's integer.",
      ...updatingKey((old, args) => increment(old, args.length === 0 ? 1 : args[0])),
    },
    {
      name: 'info',
      usage: 'dictionary',
      summary: 'Describes a dict for people.',
      run: ([value]) => `${asDict(value).size} entries in table`,
    },
    {
      name: 'keys',
      usage: 'dictionary ?pattern?',
      summary: 'Returns the keys.',
      run: ([value, pattern]) => column(value, pattern, 0),
    },
    {
      name: 'lappend',
      usage: 'dictVarName key ?value ...?',
      summary: "Adds elements to a key's list.",
      ...updatingKey(lappend),
    },
    { name: 'merge', usage: '?dictionary ...?', summary: 'Joins dicts; the last value of a key wins.', run: merge },
    {
      name: 'remove',
      usage: 'dictionary ?key ...?',
      summary: 'Returns a dict without some keys.',
      run: ([value, ...keys]) => keys.reduce((entries: TclDict, key) => entries.without(key), asDict(value)),
    },
    {
      name: 'replace',
      usage: 'dictionary ?key value ...?',
      summary: 'Returns a dict with some keys set.',
      run([value, ...items]) {
        if (items.length % 2 !== 0) throw wrongArgs('dict replace dictionary ?key value ...?');
        return withEntries(asDict(value), items);
      },
    },
    {
      name: 'set',
      usage: 'dictVarName key ?key ...? value',
      summary: 'Sets the value at a path of keys in a variable.',
      ...updating((old, args) => withValueAt(old ?? '', args, args.length - 1, args[args.length - 1])),
    },
    { name: 'size', usage: 'dictionary', summary: 'Returns the number of keys.', run: (args) => asDict(args[0]).size },
    {
      name: 'unset',
      usage: 'dictVarName key ?key ...?',
      summary: 'Removes a key from the dict in a variable.',
      ...updating((old, path) => withoutValueAt(old ?? '', path)),
    },
    {
      name: 'values',
      usage: 'dictionary ?pattern?',
      summary: 'Returns the values.',
      run: ([value, pattern]) => column(value, pattern, 1),
    },
  ],
};
