import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import { sameText } from '#tcl/expr/operators';
import { compilePattern } from '#tcl/regexp/index';
import { choose } from '#tcl/values/choices';
import { globMatch, hasGlobCharacters } from '#tcl/values/glob-match';
import { asIndex } from '#tcl/values/indices';
import { asList, list, type TclList } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import { missingArgument, ORDER_OPTIONS, type OrderName, ordering, parseIndexPath, select } from './ordering';

const OPTIONS = [
  '-all',
  '-ascii',
  '-bisect',
  '-decreasing',
  '-dictionary',
  '-exact',
  '-glob',
  '-increasing',
  '-index',
  '-inline',
  '-integer',
  '-nocase',
  '-not',
  '-real',
  '-regexp',
  '-sorted',
  '-start',
  '-subindices',
] as const;

type Option = (typeof OPTIONS)[number];

interface Settings {
  mode: '-exact' | '-glob' | '-regexp' | '-sorted';
  order: OrderName;
  direction: 1 | -1;
  path: readonly Value[];
  start: Value;
  given: Option[];
}

function parseOptions(words: readonly Value[]): Settings {
  const settings: Settings = { mode: '-glob', order: '-ascii', direction: 1, path: [], start: 0, given: [] };
  for (let index = 0; index < words.length; index++) {
    const option = choose(words[index], OPTIONS);
    settings.given.push(option);
    if (option === '-exact' || option === '-glob' || option === '-regexp' || option === '-sorted')
      settings.mode = option;
    else if (option === '-bisect') settings.mode = '-sorted';
    else if (option === '-ascii' || option === '-dictionary' || option === '-integer' || option === '-real')
      settings.order = option;
    else if (option === '-increasing' || option === '-decreasing')
      settings.direction = option === '-increasing' ? 1 : -1;
    else if (option === '-index') settings.path = parseIndexPath(words[++index]);
    else if (option === '-start') {
      if (++index === words.length) throw missingArgument('missing starting index');
      settings.start = words[index];
    }
  }
  const { given, path } = settings;
  const badMix = (message: string): TclError =>
    new TclError(message, ['TCL', 'OPERATION', 'LSEARCH', 'BAD_OPTION_MIX']);
  if (given.includes('-subindices') && path.length === 0)
    throw badMix('-subindices cannot be used without -index option');
  if (given.includes('-bisect') && (given.includes('-all') || given.includes('-not'))) {
    throw badMix('-bisect is not compatible with -all or -not');
  }
  return settings;
}

function matcherFor({ mode, order, given }: Settings, pattern: Value): (element: Value) => boolean {
  const ignoreCase = given.includes('-nocase');
  if (mode === '-regexp') {
    const compiled = compilePattern(str(pattern), { ignoreCase });
    return (element) => compiled.test(str(element));
  }
  if (mode === '-glob' && (ignoreCase || hasGlobCharacters(str(pattern)))) {
    return (element) => globMatch(str(pattern), str(element), ignoreCase);
  }
  if (mode === '-glob' || (order === '-ascii' && !ignoreCase)) return (element) => sameText(element, pattern);
  const { key, compare } = ordering(order, ignoreCase);
  const wanted = key(pattern);
  return (element) => compare(key(element), wanted) === 0;
}

/** The first equal element, or with `-bisect` the last that is not past the pattern. */
function searchSorted(elements: TclList, start: number, settings: Settings, pattern: Value): number[] {
  const { key, compare } = ordering(settings.order, settings.given.includes('-nocase'));
  const wanted = key(pattern);
  const orderAt = (position: number): number =>
    settings.direction * compare(key(select(elements.at(position), settings.path)), wanted);
  const bisects = settings.given.includes('-bisect');
  let [low, high] = [start, elements.length];
  while (low < high) {
    const middle = (low + high - 1) >>> 1;
    const order = orderAt(middle);
    if (order < 0 || (bisects && order === 0)) low = middle + 1;
    else high = middle;
  }
  if (bisects) return low > 0 ? [low - 1] : [];
  return low < elements.length && orderAt(low) === 0 ? [low] : [];
}

function search(elements: TclList, settings: Settings, pattern: Value): number[] {
  const { given, path } = settings;
  const [wantsAll, isInverted] = [given.includes('-all'), given.includes('-not')];
  const start = Math.max(0, asIndex(settings.start, elements.length - 1));
  if (start >= elements.length && given.includes('-start')) return [];
  if (settings.mode === '-sorted' && !wantsAll && !isInverted) return searchSorted(elements, start, settings, pattern);
  const matches = matcherFor(settings, pattern);
  const found: number[] = [];
  for (let position = start; position < elements.length; position++) {
    const element = elements.at(position);
    if (matches(path.length === 0 ? element : select(element, path)) === isInverted) continue;
    found.push(position);
    if (!wantsAll) break;
  }
  return found;
}

function lsearch(args: readonly Value[]): Value {
  const settings = parseOptions(args.slice(0, -2));
  const { given, path } = settings;
  const elements = asList(args[args.length - 2]);
  const [wantsAll, isInline] = [given.includes('-all'), given.includes('-inline')];
  const results = search(elements, settings, args[args.length - 1]).map((position) => {
    if (!given.includes('-subindices') || (isInline && !wantsAll)) return isInline ? elements.at(position) : position;
    const positions = [position];
    const field = select(elements.at(position), path, positions);
    return isInline ? field : list(positions);
  });
  if (wantsAll) return list(results);
  if (results.length > 0 || isInline) return results[0] ?? '';
  return given.includes('-subindices') ? list([-1, ...path.map((index) => asIndex(index, elements.length))]) : -1;
}

export const lsearchCommand: CommandSpec = {
  name: 'lsearch',
  usage: '?-option value ...? list pattern',
  summary: 'Finds the elements of a list that match a pattern.',
  options: {
    '-exact': 'The pattern is a plain value.',
    '-glob': 'The pattern is as for string match; the default.',
    '-regexp': 'The pattern is a regular expression.',
    '-sorted': 'The list is sorted, so search it by halves.',
    '-bisect': 'In a sorted list, finds the last element that is not past the pattern.',
    '-all': 'Returns every match.',
    '-inline': 'Returns elements instead of positions.',
    '-not': 'Finds what does not match.',
    '-start index': 'Starts at this position.',
    '-subindices': 'With -index, returns the whole path to each match.',
    ...ORDER_OPTIONS,
  },
  run: lsearch,
};
