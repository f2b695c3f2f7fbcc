import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { choose } from '#tcl/values/choices';
import { asIndex } from '#tcl/values/indices';
import { list, listItems } from '#tcl/values/list';
import { asInt, toNumber } from '#tcl/values/numbers';
import type { Value } from '#tcl/values/value';
import {
  missingArgument,
  ORDER_OPTIONS,
  type Ordering,
  type OrderName,
  ordering,
  parseIndexPath,
  select,
} from './ordering';
import { sortedPositions } from './sorting';

const OPTIONS = [
  '-ascii',
  '-command',
  '-decreasing',
  '-dictionary',
  '-increasing',
  '-index',
  '-indices',
  '-integer',
  '-nocase',
  '-real',
  '-stride',
  '-unique',
] as const;

interface Settings {
  order: OrderName | { command: Value };
  direction: 1 | -1;
  path: readonly Value[];
  stride: number;
  flags: Set<'-indices' | '-nocase' | '-unique'>;
}

function misuse(code: string, message: string): TclError {
  return new TclError(message, ['TCL', 'OPERATION', 'LSORT', code]);
}

function parseOptions(words: readonly Value[]): Settings {
  const settings: Settings = { order: '-ascii', direction: 1, path: [], stride: 1, flags: new Set() };
  for (let index = 0; index < words.length; index++) {
    const option = choose(words[index], OPTIONS);
    const argument = (what: string): Value => {
      if (++index < words.length) return words[index];
      throw missingArgument(`"${option}" option must be followed by ${what}`);
    };
    if (option === '-command') settings.order = { command: argument('comparison command') };
    else if (option === '-index') settings.path = parseIndexPath(words[++index]);
    else if (option === '-stride') {
      settings.stride = asInt(argument('stride length'));
      if (settings.stride < 2) throw misuse('BADSTRIDE', 'stride length must be at least 2');
    } else if (option === '-increasing' || option === '-decreasing')
      settings.direction = option === '-increasing' ? 1 : -1;
    else if (option === '-indices' || option === '-nocase' || option === '-unique') settings.flags.add(option);
    else settings.order = option;
  }
  return settings;
}

function commandOrdering(command: Value, interp: Interp): Ordering {
  const prefix = listItems(command);
  const compare = (a: Value, b: Value): number => {
    const words = [...prefix, a, b];
    let verdict: Value;
    try {
      verdict = interp.eval(list(words));
    } catch (error) {
      throw error instanceof TclError ? error.addContext('-compare command') : error;
    }
    const order = toNumber(verdict);
    if (typeof order === 'number') return order;
    throw misuse('COMPARISONFAILED', '-compare command returned non-integer result');
  };
  return { key: (element) => element, compare };
}

/** The value that each group of `stride` elements is sorted by. */
function sortFields(items: readonly Value[], { stride, path }: Settings): readonly Value[] {
  if (stride === 1) return path.length === 0 ? items : items.map((item) => select(item, path));
  if (items.length % stride !== 0) throw misuse('BADSTRIDE', 'list size must be a multiple of the stride length');
  const [first = 0, ...rest] = path;
  const offset = asIndex(first, stride - 1);
  if (offset < 0 || offset >= stride) {
    throw misuse('BADINDEX', 'when used with "-stride", the leading "-index" value must be within the group');
  }
  return Array.from({ length: items.length / stride }, (_, group) => select(items[group * stride + offset], rest));
}

function lsort(args: readonly Value[], interp: Interp): Value {
  const settings = parseOptions(args.slice(0, -1));
  const { order, direction, stride, flags } = settings;
  const items = listItems(args[args.length - 1]);
  if (items.length === 0) return '';
  const chosen =
    typeof order === 'string' ? ordering(order, flags.has('-nocase')) : commandOrdering(order.command, interp);
  const { key, compare } = chosen;
  const fields = sortFields(items, settings);
  // Most lists are their own keys.
  const keys = fields.every((field) => key(field) === field) ? fields : fields.map((field) => key(field));
  let groups = sortedPositions(keys, chosen, direction);
  if (flags.has('-unique')) {
    groups = groups.filter(
      (group, rank, all) => rank === all.length - 1 || compare(keys[group], keys[all[rank + 1]]) !== 0,
    );
  }
  const result = new Array<Value>(groups.length * stride);
  const wantsIndices = flags.has('-indices');
  for (let rank = 0; rank < groups.length; rank++) {
    for (let offset = 0; offset < stride; offset++) {
      const position = groups[rank] * stride + offset;
      result[rank * stride + offset] = wantsIndices ? position : items[position];
    }
  }
  return list(result);
}

export const lsortCommand: CommandSpec = {
  name: 'lsort',
  usage: '?-option value ...? list',
  summary: 'Returns a list in sorted order.',
  options: {
    ...ORDER_OPTIONS,
    '-command prefix': 'Compares by calling this with two elements.',
    '-stride length': 'Sorts groups of this many elements.',
    '-unique': 'Keeps only the last of equal elements.',
    '-indices': 'Returns positions instead of elements.',
  },
  run: lsort,
};
