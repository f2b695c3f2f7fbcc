/**
 * JavaScript takes the first match that backtracking finds; Tcl takes the longest or the shortest.
 * The two agree on two kinds of pattern, which between them cover most that people write:
 *
 * - Those where the next character settles every choice, so that there is only one way to match.
 * - Rows of repeated characters that share one preference, such as `(.*)=(.*)`. Of any two matches,
 *   taking the later of each boundary gives a third, so the greediest is also the longest.
 */
import { type CharSet, overlaps, union } from './char-set';
import type { ParsedPattern } from './pattern-parser';
import { childrenOf, hasMixedPreferences, isAnchored, type Node, preferenceOf, type Repeat } from './pattern-tree';

/** V8 refuses patterns some ten times larger. */
const MAX_SIZE = 3000;

/** The most steps that backtracking may be allowed in the worst case. */
const MAX_WORK = 2 ** 27;

/** The longest text on which JavaScript is sure to find Tcl's match, and soon; -1 if there is none. */
export function nativeReach({ tree, size, traits }: ParsedPattern): number {
  if (size > MAX_SIZE || traits.has('BACKREF')) return -1;
  const count = countOpenChoices(tree, END, preferenceOf(tree) === 'shortest');
  if (count === 0) return Infinity;
  if (count === Infinity || !isRow(tree) || !hasOnePreference(tree)) return -1;
  return MAX_WORK ** (1 / (count + (isAnchored(tree) ? 1 : 2)));
}

/** What may come next: one of some characters, or the end of the match. */
interface Outlook {
  readonly chars: CharSet;
  readonly mayEnd: boolean;
}

const END: Outlook = { chars: [], mayEnd: true };

function either(outlooks: readonly Outlook[]): Outlook {
  return { chars: union(outlooks.flatMap(({ chars }) => chars)), mayEnd: outlooks.some(({ mayEnd }) => mayEnd) };
}

function outlookBefore(node: Node, after: Outlook): Outlook {
  const own = opening(node);
  return own.mayEnd ? either([{ chars: own.chars, mayEnd: false }, after]) : own;
}

/** How a node by itself may begin. */
function opening(node: Node): Outlook {
  if (node.kind === 'chars') return { chars: node.set, mayEnd: false };
  if (node.kind === 'choice') return either(node.branches.map(opening));
  const own = childrenOf(node).reduceRight((after, child) => outlookBefore(child, after), END);
  return node.kind === 'repeat' && node.min === 0 ? { chars: own.chars, mayEnd: true } : own;
}

/** The number of places where backtracking has more than one way to go on, or may try them in the wrong order. */
function countOpenChoices(node: Node, after: Outlook, isShortest: boolean): number {
  if (node.kind === 'lookahead') return countOpenChoices(node.body, END, false) === 0 ? 0 : Infinity;
  if (node.kind === 'repeat') return countInRepeat(node, after, isShortest);
  if (node.kind === 'choice') {
    if (!isSettled(node.branches, after, isShortest)) return Infinity;
    return node.branches.reduce((sum, branch) => sum + countOpenChoices(branch, after, isShortest), 0);
  }
  let count = 0;
  let outlook = after;
  for (const child of childrenOf(node).toReversed()) {
    count += countOpenChoices(child, outlook, isShortest);
    outlook = outlookBefore(child, outlook);
  }
  return count;
}

function countInRepeat({ body, min, max, preference }: Repeat, after: Outlook, isShortest: boolean): number {
  const round = opening(body);
  if (round.mayEnd) return Infinity;
  const inBody = countOpenChoices(body, max > 1 ? either([round, after]) : after, isShortest);
  const stopsWrongly = after.mayEnd && (preference === 'shortest') !== isShortest;
  return inBody + (min < max && (stopsWrongly || overlaps(round.chars, after.chars)) ? 1 : 0);
}

function isSettled(branches: readonly Node[], after: Outlook, isShortest: boolean): boolean {
  const outlooks = branches.map((branch) => outlookBefore(branch, after));
  const emptyBranches = branches.filter((branch) => opening(branch).mayEnd);
  if (emptyBranches.length > 1) return false;
  if (outlooks.some(({ mayEnd }, index) => mayEnd && (isShortest || index < branches.length - 1))) return false;
  const areApart = (i: number, j: number): boolean =>
    !overlaps(outlooks[i].chars, outlooks[j].chars) || differInSpelling(branches[i], branches[j]);
  return branches.every((_, i) => branches.every((_, j) => j <= i || areApart(i, j)));
}

/** Whether two branches start with plain characters that tell them apart, as `start|stop` do. */
function differInSpelling(a: Node, b: Node): boolean {
  const others = childrenOf(b);
  for (const [index, item] of childrenOf(a).entries()) {
    const other = others.at(index);
    if (item.kind !== 'chars' || other?.kind !== 'chars') return false;
    if (!overlaps(item.set, other.set)) return true;
  }
  return false;
}

function isRow(node: Node): boolean {
  if (node.kind === 'repeat') return node.body.kind === 'chars';
  return node.kind !== 'choice' && childrenOf(node).every(isRow);
}

/** Once `$` has fixed the end of the match, each item is free to have a preference of its own. */
function hasOnePreference(row: Node): boolean {
  const items = childrenOf(row);
  const last = items.at(-1);
  return !(last?.kind === 'anchor' && last.anchor === 'textEnd' ? items : [row]).some(hasMixedPreferences);
}
