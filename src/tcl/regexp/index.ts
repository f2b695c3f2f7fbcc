import { TextCache } from '../values/text-cache';
import type { Spans } from './captures';
import { ExactMatcher } from './exact-matcher';
import type { Match, Matcher } from './matcher';
import { NativeMatcher } from './native-matcher';
import { nativeReach } from './native-reach';
import { type ParsedPattern, parsePattern } from './pattern-parser';
import type { PatternOptions } from './source';
import { describeTraits } from './traits';

export type { Match, PatternOptions };

/** A compiled Tcl regular expression. Each search takes the quicker matcher if that gives Tcl's answer. */
export class Pattern implements Matcher {
  private readonly nativeReach: number;
  private native: Matcher | undefined = undefined;
  private exact: Matcher | undefined = undefined;

  constructor(private readonly parsed: ParsedPattern) {
    this.nativeReach = nativeReach(parsed);
  }

  get groupCount(): number {
    return this.parsed.groupCount;
  }

  get traits(): string[] {
    return describeTraits(this.parsed);
  }

  test(text: string): boolean {
    try {
      return this.matcherFor(text.length).test(text);
    } catch (error) {
      return this.afterOverflow(error).test(text);
    }
  }

  match(text: string, start = 0): Match | undefined {
    try {
      return this.matcherFor(text.length - start).match(text, start);
    } catch (error) {
      return this.afterOverflow(error).match(text, start);
    }
  }

  locate(text: string, start = 0): Spans | undefined {
    try {
      return this.matcherFor(text.length - start).locate(text, start);
    } catch (error) {
      return this.afterOverflow(error).locate(text, start);
    }
  }

  /** V8 notes each round of a repeated group in case it must go back, and runs out of room after a few million. */
  private afterOverflow(error: unknown): Matcher {
    if (!(error instanceof RangeError)) throw error;
    return this.exactMatcher();
  }

  private matcherFor(length: number): Matcher {
    if (length <= this.nativeReach) {
      this.native ??= new NativeMatcher(this.parsed.tree);
      return this.native;
    }
    return this.exactMatcher();
  }

  private exactMatcher(): Matcher {
    this.exact ??= new ExactMatcher(this.parsed);
    return this.exact;
  }
}

/** For each source, the pattern under each combination of options. */
const patterns = new TextCache<(Pattern | undefined)[]>(32_000);

/** Fails with Tcl's error if the source is malformed. */
export function compilePattern(source: string, options: PatternOptions = {}): Pattern {
  const { ignoreCase, expanded, lineStop, lineAnchor } = options;
  const slot = (ignoreCase ? 1 : 0) + (expanded ? 2 : 0) + (lineStop ? 4 : 0) + (lineAnchor ? 8 : 0);
  const variants = patterns.get(source) ?? patterns.set(source, []);
  variants[slot] ??= new Pattern(parsePattern(source, options));
  return variants[slot];
}
