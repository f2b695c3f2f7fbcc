import type { Preference, Repeat } from './pattern-tree';
import { badPattern, isDigit, type Source } from './source';

type Quantifier = Pick<Repeat, 'min' | 'max' | 'preference'>;

const MAX_COUNT = 255;

/** Reads the quantifier that comes next, if one does. */
export function readQuantifier(source: Source): Quantifier | undefined {
  source.skipIgnored();
  if (source.take('*')) return { min: 0, max: Infinity, preference: readPreference(source) };
  if (source.mode.syntax !== 'basic') {
    if (source.take('+')) return { min: 1, max: Infinity, preference: readPreference(source) };
    if (source.take('?')) return { min: 0, max: 1, preference: readPreference(source) };
  }
  return takeBoundOpener(source) ? readBound(source) : undefined;
}

/** Outside the basic syntax, a brace that no digit follows is an ordinary character. */
export function takeBoundOpener(source: Source): boolean {
  if (source.mode.syntax === 'basic') return source.take('\\{');
  const start = source.position;
  if (!source.take('{')) return false;
  source.skipLayout();
  if (isDigit(source.peek())) return true;
  source.position = start;
  return false;
}

function readBound(source: Source): Quantifier {
  source.note('BOUNDS');
  const min = readCount(source) ?? 0;
  const isRange = source.take(',');
  const max = isRange ? (readCount(source) ?? Infinity) : min;
  if (min > max || !source.take(source.mode.syntax === 'basic' ? '\\}' : '}')) throw badPattern('BADBR');
  const preference = readPreference(source);
  return { min, max, preference: isRange ? preference : undefined };
}

function readCount(source: Source): number | undefined {
  let count: number | undefined;
  for (source.skipLayout(); isDigit(source.peek()); source.skipLayout()) {
    if ((count ?? 0) >= MAX_COUNT) throw badPattern('BADBR');
    count = (count ?? 0) * 10 + Number(source.next());
  }
  if (source.atEnd) throw badPattern('EBRACE');
  if ((count ?? 0) > MAX_COUNT) throw badPattern('BADBR');
  return count;
}

function readPreference(source: Source): Preference {
  if (source.mode.syntax !== 'advanced' || !source.take('?')) return 'longest';
  source.note('NONPOSIX');
  return 'shortest';
}
