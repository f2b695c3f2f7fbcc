import { Automaton } from './automaton';
import { type Divider, dividerOf, type Spans } from './captures';
import type { Match, Matcher } from './matcher';
import type { ParsedPattern } from './pattern-parser';
import { hasBackReference, isAnchored, preferenceOf } from './pattern-tree';

/** Follows Tcl's rules for any pattern: first the extent of the whole match, then that of each group. */
export class ExactMatcher implements Matcher {
  private readonly automaton: Automaton;
  private readonly isShortest: boolean;
  private readonly isAnchored: boolean;
  private readonly hasBackReference: boolean;
  private divide: Divider | undefined = undefined;

  constructor(private readonly pattern: ParsedPattern) {
    const { tree } = pattern;
    this.automaton = new Automaton(tree);
    this.isShortest = preferenceOf(tree) === 'shortest';
    this.isAnchored = isAnchored(tree);
    this.hasBackReference = hasBackReference(tree);
  }

  test(text: string): boolean {
    if (this.hasBackReference) return this.locate(text, 0) !== undefined;
    const subject = { text, start: 0 };
    if (this.isAnchored) return this.automaton.stops(subject, 0, text.length, 1).length > 0;
    return this.automaton.seek(subject, 0) >= 0;
  }

  match(text: string, start: number): Match | undefined {
    const spans = this.locate(text, start);
    if (!spans?.[0]) return undefined;
    const match = spans.map((span) => span && text.slice(span[0], span[1])) as Match;
    match.index = spans[0][0];
    return match;
  }

  locate(text: string, start: number): Spans | undefined {
    const attempt = { text, start, spans: new Array(this.pattern.groupCount + 1).fill(undefined) as Spans };
    const firstBegin = this.isAnchored ? start : this.automaton.seek(attempt, start);
    if (firstBegin < 0) return undefined;
    const lastBegin = this.isAnchored ? start : text.length;
    const wanted = this.isShortest && !this.hasBackReference ? 1 : Infinity;
    this.divide ??= dividerOf(this.pattern.tree);
    for (let begin = firstBegin; begin <= lastBegin; begin++) {
      const ends = this.automaton.stops(attempt, begin, text.length, wanted);
      if (this.isShortest) ends.reverse();
      for (let end = ends.pop(); end !== undefined; end = ends.pop()) {
        attempt.spans[0] = [begin, end];
        if (this.divide(attempt, begin, end)) return attempt.spans;
      }
    }
    return undefined;
  }
}
