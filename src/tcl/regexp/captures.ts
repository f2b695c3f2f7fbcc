import { foldCase } from '../values/glob-match';
import { Automaton, type Subject } from './automaton';
import {
  type BackReference,
  childrenOf,
  contains,
  type Group,
  hasBackReference,
  type Node,
  type Preference,
  preferenceOf,
  prefersAnywhere,
  type Repeat,
  sequence,
} from './pattern-tree';

/** `end` is exclusive. */
type Span = [start: number, end: number];

/** The whole match, then each group; undefined for a group that took no part. */
export type Spans = (Span | undefined)[];

interface Attempt extends Subject {
  readonly spans: Spans;
}

/**
 * Shares out a stretch that a node's automaton accepts among the node's groups, each in turn
 * taking as much or as little as it prefers. Fails only if a back reference does not hold.
 */
export type Divider = (attempt: Attempt, begin: number, end: number) => boolean;

export function dividerOf(node: Node): Divider {
  if (!involvesGroups(node)) return () => true;
  const divide = dividerByKind(node);
  // A failed try or an earlier round may have left something in the groups.
  const numbers = groupNumbers(node);
  return (attempt, begin, end) => {
    for (const number of numbers) attempt.spans[number] = undefined;
    if (divide(attempt, begin, end)) return true;
    for (const number of numbers) attempt.spans[number] = undefined;
    return false;
  };
}

function dividerByKind(node: Node): Divider {
  switch (node.kind) {
    case 'group':
      return groupDivider(node);
    case 'choice':
      return choiceDivider(node.branches);
    case 'backReference':
      return backReferenceDivider(node, 1, 1);
    case 'repeat':
      return repeatDivider(node);
    default:
      return sequenceDivider(mergePlainRuns(childrenOf(node)));
  }
}

function involvesGroups(node: Node): boolean {
  return contains(node, ({ kind }) => kind === 'group' || kind === 'backReference');
}

function groupNumbers(node: Node): number[] {
  const inner = childrenOf(node).flatMap(groupNumbers);
  return node.kind === 'group' ? [node.number, ...inner] : inner;
}

function groupDivider({ number, body }: Group): Divider {
  const divide = dividerOf(body);
  return (attempt, begin, end) => {
    attempt.spans[number] = [begin, end];
    return divide(attempt, begin, end);
  };
}

function choiceDivider(branches: readonly Node[]): Divider {
  const options = branches.map((branch) => ({ automaton: new Automaton(branch), divide: dividerOf(branch) }));
  return (attempt, begin, end) =>
    options.some(
      ({ automaton, divide }) => automaton.stops(attempt, begin, end).at(-1) === end && divide(attempt, begin, end),
    );
}

function backReferenceDivider({ group, ignoreCase }: BackReference, min: number, max: number): Divider {
  return ({ text, spans }, begin, end) => {
    const span = spans[group.number];
    if (!span) return false;
    if (span[0] === span[1]) return begin === end;
    const count = (end - begin) / (span[1] - span[0]);
    if (!Number.isInteger(count) || count < min || count > max) return false;
    const expected = text.slice(span[0], span[1]).repeat(count);
    const actual = text.slice(begin, end);
    return ignoreCase ? foldCase(expected) === foldCase(actual) : expected === actual;
  };
}

/** Tcl treats neighbours that hold no groups, and agree in preference, as one part. */
function mergePlainRuns(items: readonly Node[]): Node[] {
  const parts: Node[] = [];
  let run: Node[] = [];
  let runPreference: Preference | undefined;
  for (const item of items) {
    runPreference ??= preferenceOf(item);
    if (involvesGroups(item) || prefersAnywhere(item, runPreference === 'shortest' ? 'longest' : 'shortest')) {
      if (run.length > 0) parts.push(sequence(run));
      parts.push(item);
      run = [];
      runPreference = undefined;
    } else {
      run.push(item);
    }
  }
  return run.length > 0 ? [...parts, sequence(run)] : parts;
}

function sequenceDivider(parts: readonly Node[]): Divider {
  const headCount = Math.min(parts.findLastIndex(involvesGroups) + 1, parts.length - 1);
  const heads = parts.slice(0, headCount).map((part, index) => ({
    splits: splitterOf(part, sequence(parts.slice(index + 1)), partPreference(part)),
    divide: dividerOf(part),
  }));
  const divideRest = dividerOf(parts[headCount]);
  const divideFrom = (index: number, attempt: Attempt, begin: number, end: number): boolean => {
    if (index === heads.length) return divideRest(attempt, begin, end);
    const { splits, divide } = heads[index];
    return splits(attempt, begin, end).some(
      (middle) => divide(attempt, begin, middle) && divideFrom(index + 1, attempt, middle, end),
    );
  };
  return (attempt, begin, end) => divideFrom(0, attempt, begin, end);
}

/** `{1,1}` sets the preference of a whole pattern, but not that of a part. */
function partPreference(part: Node): Preference | undefined {
  return preferenceOf(part.kind === 'repeat' && part.min === 1 && part.max === 1 ? part.body : part);
}

/** Finds where one part may give way to the next within a stretch, the preferred place first. */
type Splitter = (subject: Subject, begin: number, end: number) => number[];

function splitterOf(head: Node, tail: Node, preference: Preference | undefined): Splitter {
  const forwards = new Automaton(head);
  let backwards: Automaton | undefined;
  return (subject, begin, end) => {
    const headEnds = forwards.stops(subject, begin, end);
    if (headEnds.length <= 1) return headEnds;
    backwards ??= new Automaton(tail, -1);
    const splits = backwards.stops(subject, end, headEnds[0]).filter((tailStart) => {
      while (headEnds[headEnds.length - 1] > tailStart) headEnds.pop();
      return headEnds[headEnds.length - 1] === tailStart;
    });
    return preference === 'shortest' ? splits.reverse() : splits;
  };
}

function repeatDivider(node: Repeat): Divider {
  const { body, min, max } = node;
  if (body.kind === 'backReference') return backReferenceDivider(body, min, max);
  if (min === 0 || hasBackReference(body)) return roundsDivider(node);
  const divide = dividerOf(body);
  if (max === 1) return divide;
  // Only the last round's groups are reported, so the earlier rounds count as one part.
  const splits = splitterOf({ ...node, min: min - 1, max: max - 1 }, body, preferenceOf(node));
  return (attempt, begin, end) => divide(attempt, splits(attempt, begin, end)[0], end);
}

/** Cuts a stretch into rounds of a repeat, each as long or as short as its body prefers. */
function roundsDivider({ body, min, max }: Repeat): Divider {
  const automaton = new Automaton(body);
  const divide = dividerOf(body);
  const isShortest = preferenceOf(body) === 'shortest';
  const checksEveryRound = hasBackReference(body);
  return (attempt, begin, end) => {
    if (begin === end && min === 0) return true;
    const roundFrom = (start: number): { start: number; untried: number[] } => {
      const stops = automaton.stops(attempt, start, end);
      return { start, untried: isShortest ? stops.reverse() : stops };
    };
    const rounds = [roundFrom(begin)];
    const visited = new Set<number>();
    while (rounds.length > 0) {
      const count = rounds.length;
      const { start, untried } = rounds[count - 1];
      const stop = untried.pop();
      if (stop === undefined) {
        rounds.pop();
        continue;
      }
      const isLast = stop === end && count >= min;
      // An empty round is of use only to make up the least number.
      if (!isLast && (count === max || (stop === start && min - count < end - stop))) continue;
      if ((isLast || checksEveryRound) && !divide(attempt, start, stop)) continue;
      if (isLast) return true;
      const progress = stop + (end + 1) * (max === Infinity ? Math.min(count, min) : count);
      if (!visited.has(progress)) rounds.push(roundFrom(stop));
      visited.add(progress);
    }
    return false;
  };
}
