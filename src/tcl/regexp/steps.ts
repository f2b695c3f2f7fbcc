import { isWordChar } from './char-set';
import type { Anchor, Node, Repeat } from './pattern-tree';

/** A state of a nondeterministic automaton, which goes on to `next` when it passes its test. */
export interface Step {
  readonly id: number;

  /** Undefined for a mere fork. */
  readonly test: Extract<Node, { kind: 'chars' }> | Constraint | undefined;
  readonly next: Step[];
}

type Constraint = Extract<Node, { kind: 'anchor' | 'lookahead' }>;

export type Direction = 1 | -1;

/** Thompson's construction of the steps that read a node, forwards or backwards. */
export class StepGraph {
  private count = 0;
  readonly accept: Step = this.step(undefined, []);
  readonly entry: Step;
  hasAnchors = false;

  /** Above zero while a group is copied for a back reference, whose text need not meet the group's anchors. */
  private copyDepth = 0;

  constructor(
    node: Node,
    private readonly direction: Direction,
  ) {
    this.entry = this.build(node, this.accept);
  }

  step(test: Step['test'], next: Step[]): Step {
    return { id: this.count++, test, next };
  }

  private build(node: Node, next: Step): Step {
    switch (node.kind) {
      case 'chars':
        return this.step(node, [next]);
      case 'anchor':
      case 'lookahead':
        this.hasAnchors ||= node.kind === 'anchor';
        return this.copyDepth > 0 ? next : this.step(node, [next]);
      case 'sequence': {
        const lastFirst = this.direction === 1 ? node.items.toReversed() : node.items;
        return lastFirst.reduce((after, item) => this.build(item, after), next);
      }
      case 'choice':
        return this.step(
          undefined,
          node.branches.map((branch) => this.build(branch, next)),
        );
      case 'group':
        return this.build(node.body, next);
      case 'backReference':
        return this.buildCopy(node.group, next);
      case 'repeat':
        return this.buildRepeat(node, next);
    }
  }

  /** No automaton can compare texts, so this accepts whatever the group might have matched. */
  private buildCopy(group: Node, next: Step): Step {
    this.copyDepth++;
    const entry = this.build(group, next);
    this.copyDepth--;
    return entry;
  }

  private buildRepeat({ body, min, max }: Repeat, next: Step): Step {
    let entry = next;
    let required = min;
    if (max === Infinity) {
      const loop = this.step(undefined, [next]);
      loop.next.push(this.build(body, loop));
      entry = required-- > 0 ? loop.next[1] : loop;
    } else {
      for (let count = min; count < max; count++) entry = this.step(undefined, [this.build(body, entry), next]);
    }
    for (; required > 0; required--) entry = this.build(body, entry);
    return entry;
  }
}

/** What lies on one side of a position. `edge` is an end of the text; `cut`, a search's start within a line. */
export type Side = 'edge' | 'cut' | 'newline' | 'word' | 'other';

export function sideOf(code: number): Side {
  if (code === 10) return 'newline';
  return isWordChar(code) ? 'word' : 'other';
}

export const ANCHOR_TESTS: Readonly<Record<Anchor, (before: Side, after: Side) => boolean>> = {
  searchStart: (before) => before === 'edge' || before === 'cut',
  firstLineStart: (before) => before === 'edge',
  lineStart: (before) => before === 'edge' || before === 'newline',
  textEnd: (_, after) => after === 'edge',
  lineEnd: (_, after) => after === 'edge' || after === 'newline',
  wordStart: (before, after) => before !== 'word' && after === 'word',
  wordEnd: (before, after) => before === 'word' && after !== 'word',
  wordEdge: (before, after) => (before === 'word') !== (after === 'word'),
  notWordEdge: (before, after) => (before === 'word') === (after === 'word'),
};

/** The steps that can be reached without reading a character, through the constraints that `passes` allows. */
export function closure(steps: readonly Step[], passes: (constraint: Constraint) => boolean): Set<Step> {
  const reached = new Set(steps);
  for (const { test, next } of reached) {
    if (test === undefined || (test.kind !== 'chars' && passes(test))) for (const step of next) reached.add(step);
  }
  return reached;
}
