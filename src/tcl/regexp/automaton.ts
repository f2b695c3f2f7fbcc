import { ANY_CHAR, hasChar } from './char-set';
import type { Node } from './pattern-tree';
import { ANCHOR_TESTS, closure, type Direction, type Side, type Step, StepGraph, sideOf } from './steps';

/** A text under search. As in Tcl, a pattern sees nothing before `start`. */
export interface Subject {
  readonly text: string;
  readonly start: number;
}

export function startsLine(text: string, start: number): boolean {
  return start === 0 || text.charCodeAt(start - 1) === 10;
}

const ASCII_COUNT = 128;

/** Roughly the number of pointers that an automaton keeps before it forgets its states. */
const MEMORY_BUDGET = 100_000;

/** Every step that the text read so far may have led to. */
class State {
  readonly afterAscii = new Array<State | undefined>(ASCII_COUNT).fill(undefined);
  readonly afterOther = new Map<number, State>();
  readonly acceptsBefore: Partial<Record<Side, boolean>> = {};

  /** `followsMatch` tells that a match ended just before the last character read. */
  constructor(
    readonly steps: readonly Step[],
    readonly behind: Side,
    readonly followsMatch: boolean,
  ) {}
}

/** Tries every way to match a node at once, in linear time, making deterministic states as the text needs them. */
export class Automaton {
  private readonly graph: StepGraph;
  private readonly lookaheads = new Map<Node, Automaton>();
  private readonly states = new Map<string, State>();
  private matchStarts: Partial<Record<Side, State>> = {};
  private searchStarts: Partial<Record<Side, State>> = {};
  private memoryUsed = 0;

  /** Enters the graph at every position. */
  private readonly searchEntry: Step;

  /** Whether the last closure consulted a lookahead, so that it holds for one position only. */
  private lookedAhead = false;

  constructor(
    node: Node,
    private readonly direction: Direction = 1,
  ) {
    this.graph = new StepGraph(node, direction);
    this.searchEntry = this.graph.step(undefined, [this.graph.entry]);
    this.searchEntry.next.push(this.graph.step({ kind: 'chars', set: ANY_CHAR }, [this.searchEntry]));
  }

  /** The positions up to `limit` where a match from `from` can stop, nearest first and at most `count` of them. */
  stops(subject: Subject, from: number, limit: number, count = Infinity): number[] {
    const stops: number[] = [];
    const { direction } = this;
    let state = this.startState(this.matchStarts, this.graph.entry, subject, from);
    for (let position = from; position !== limit; position += direction) {
      state = this.advance(state, subject, position);
      if (state.followsMatch && stops.push(position) === count) return stops;
      if (state.steps.length === 0) return stops;
    }
    if (this.accepts(state, subject, limit)) stops.push(limit);
    return stops;
  }

  /** A position from `from` on before which no match starts, or -1 if there is no match at all. */
  seek(subject: Subject, from: number): number {
    const { length } = subject.text;
    let earliest = from;
    let state = this.startState(this.searchStarts, this.searchEntry, subject, from);
    for (let position = from; position < length; position++) {
      state = this.advance(state, subject, position);
      if (state.followsMatch) return earliest;
      if (state.steps.length === 1) earliest = position + 1;
    }
    return this.accepts(state, subject, length) ? earliest : -1;
  }

  private startState(known: Partial<Record<Side, State>>, entry: Step, subject: Subject, position: number): State {
    const behind = this.side(subject, position, -this.direction);
    known[behind] ??= this.stateOf([entry], behind, false);
    return known[behind];
  }

  private advance(state: State, subject: Subject, position: number): State {
    const code = subject.text.charCodeAt(this.direction === 1 ? position : position - 1);
    const known = code < ASCII_COUNT ? state.afterAscii[code] : state.afterOther.get(code);
    return known ?? this.learn(state, code, subject, position);
  }

  private learn(state: State, code: number, subject: Subject, position: number): State {
    const ahead = this.side(subject, position, this.direction);
    const reached = this.reach(state, ahead, subject, position);
    const steps = new Set<Step>();
    for (const { test, next } of reached) if (test?.kind === 'chars' && hasChar(test.set, code)) steps.add(next[0]);
    const successor = this.stateOf([...steps], ahead, reached.has(this.graph.accept));
    if (this.lookedAhead) return successor;
    if (code < ASCII_COUNT) state.afterAscii[code] = successor;
    else state.afterOther.set(code, successor);
    this.memoryUsed++;
    return successor;
  }

  private accepts(state: State, subject: Subject, position: number): boolean {
    const ahead = this.side(subject, position, this.direction);
    const known = state.acceptsBefore[ahead];
    if (known !== undefined) return known;
    const accepts = this.reach(state, ahead, subject, position).has(this.graph.accept);
    if (!this.lookedAhead) state.acceptsBefore[ahead] = accepts;
    return accepts;
  }

  private reach(state: State, ahead: Side, subject: Subject, position: number): Set<Step> {
    const [before, after] = this.direction === 1 ? [state.behind, ahead] : [ahead, state.behind];
    this.lookedAhead = false;
    return closure(state.steps, (constraint) => {
      if (constraint.kind === 'anchor') return ANCHOR_TESTS[constraint.anchor](before, after);
      this.lookedAhead = true;
      return this.beginsAt(constraint.body, subject, position) !== constraint.negated;
    });
  }

  private beginsAt(body: Node, subject: Subject, position: number): boolean {
    const automaton = this.lookaheads.get(body) ?? new Automaton(body);
    this.lookaheads.set(body, automaton);
    return automaton.stops(subject, position, subject.text.length, 1).length > 0;
  }

  private side({ text, start }: Subject, position: number, direction: number): Side {
    if (!this.graph.hasAnchors) return 'other';
    if (direction > 0) return position === text.length ? 'edge' : sideOf(text.charCodeAt(position));
    if (position > start) return sideOf(text.charCodeAt(position - 1));
    return startsLine(text, start) ? 'edge' : 'cut';
  }

  private stateOf(steps: readonly Step[], behind: Side, followsMatch: boolean): State {
    if (this.memoryUsed > MEMORY_BUDGET) this.forget();
    const key = `${behind} ${followsMatch} ${steps.map(({ id }) => id).sort()}`;
    const known = this.states.get(key);
    if (known) return known;
    const state = new State(steps, behind, followsMatch);
    this.states.set(key, state);
    this.memoryUsed += ASCII_COUNT + steps.length;
    return state;
  }

  private forget(): void {
    this.states.clear();
    this.matchStarts = {};
    this.searchStarts = {};
    this.memoryUsed = 0;
  }
}
