import { type CharSet, charClass, complement, overlaps, singleChar, union } from './char-set';
import type { ParsedPattern } from './pattern-parser';
import { preferenceOf } from './pattern-tree';
import { TRAITS, type Trait } from './source';
import { ANCHOR_TESTS, closure, type Side, type Step, StepGraph } from './steps';

const SIDES: readonly Side[] = ['edge', 'cut', 'newline', 'word', 'other'];

/** The properties of a pattern, as `regexp -about` names them. */
export function describeTraits({ tree, traits }: ParsedPattern): string[] {
  const graph = new StepGraph(tree, 1);
  const all = new Set<Trait>(traits);
  if (matchesEmpty(graph)) all.add('EMPTYMATCH');
  if (!matchesAnything(graph)) all.add('IMPOSSIBLE');
  if (preferenceOf(tree) === 'shortest') all.add('SHORTEST');
  return TRAITS.filter((trait) => all.has(trait)).map((trait) => `REG_U${trait}`);
}

function reach(steps: readonly Step[], before: Side, after: Side, passesLookahead: boolean): Set<Step> {
  return closure(steps, (test) =>
    test.kind === 'anchor' ? ANCHOR_TESTS[test.anchor](before, after) : passesLookahead,
  );
}

function matchesEmpty({ entry, accept }: StepGraph): boolean {
  return SIDES.some((before) => SIDES.some((after) => reach([entry], before, after, false).has(accept)));
}

/** Walks the graph with one character of each kind that anchors tell apart. */
function matchesAnything({ entry, accept }: StepGraph): boolean {
  const newline = singleChar(10);
  const word = charClass('word');
  const charsOf: Partial<Record<Side, CharSet>> = { newline, word, other: complement(union([...newline, ...word])) };
  const seen = new Map(SIDES.map((side) => [side, new Set([entry])]));
  const pending = SIDES.map((before) => ({ before, step: entry }));
  for (const { before, step } of pending) {
    for (const [after, known] of seen) {
      const reached = reach([step], before, after, true);
      if (reached.has(accept)) return true;
      for (const { test, next } of reached) {
        if (test?.kind !== 'chars' || known.has(next[0]) || !overlaps(test.set, charsOf[after] ?? [])) continue;
        known.add(next[0]);
        pending.push({ before: after, step: next[0] });
      }
    }
  }
  return false;
}
