import type { PatternOptions } from '#tcl/regexp/index';
import { chooseExactly } from '#tcl/values/choices';
import { asIndex } from '#tcl/values/indices';
import { str, type Value } from '#tcl/values/value';

type Switch =
  | '-all'
  | '-about'
  | '-indices'
  | '-inline'
  | '-expanded'
  | '-line'
  | '-linestop'
  | '-lineanchor'
  | '-nocase'
  | '-start'
  | '--';

export const SHARED_OPTIONS = {
  '-expanded': 'Ignores white space and # comments in the expression.',
  '-line': 'Stands for -linestop and -lineanchor together.',
  '-linestop': 'Keeps . and [^...] from matching a newline.',
  '-lineanchor': 'Lets ^ and $ match at the ends of every line.',
  '-nocase': 'Ignores case.',
  '-start index': 'Starts to search at this character.',
  '--': 'Ends the options.',
};

/** The options that lead the arguments of `regexp` or `regsub`. */
export class Switches implements PatternOptions {
  all = false;
  about = false;
  indices = false;
  inline = false;
  expanded = false;
  lineStop = false;
  lineAnchor = false;
  ignoreCase = false;

  /** The number of arguments that the options took up. */
  count = 0;
  private startIndex: Value = 0;

  constructor(args: readonly Value[], allowed: readonly Switch[]) {
    while (this.count < args.length) {
      const word = str(args[this.count]);
      if (!word.startsWith('-')) return;
      this.count++;
      // Compiled scripts get away with shortening this one option, so tclsh users may have.
      const name = word.length > 1 && '-nocase'.startsWith(word) ? '-nocase' : chooseExactly(word, allowed);
      if (name === '--') return;
      if (name === '-start') this.readStart(args.at(this.count++));
      else this.turnOn(name);
    }
  }

  /** Where to begin, which may be past the end. Here `end` is the position after the last character. */
  startIn(text: string): number {
    return Math.max(asIndex(this.startIndex, text.length), 0);
  }

  private readStart(index: Value = 0): void {
    asIndex(index, 0);
    this.startIndex = index;
  }

  private turnOn(name: Switch): void {
    this.all ||= name === '-all';
    this.about ||= name === '-about';
    this.indices ||= name === '-indices';
    this.inline ||= name === '-inline';
    this.expanded ||= name === '-expanded';
    this.lineStop ||= name === '-line' || name === '-linestop';
    this.lineAnchor ||= name === '-line' || name === '-lineanchor';
    this.ignoreCase ||= name === '-nocase';
  }
}
