/** The two ways back into the history. Entries are oldest first. */

import { Text } from './text';

/** Up and Down: steps through the entries that begin with what had been typed. */
export class Browser {
  private readonly matches: readonly string[];
  private position: number;

  constructor(
    history: readonly string[],
    private readonly draft: Text,
  ) {
    const newestFirst = history.filter((entry) => entry.startsWith(draft.whole) && entry !== draft.whole).reverse();
    this.matches = [...new Set(newestFirst)].reverse();
    this.position = this.matches.length;
  }

  step(direction: -1 | 1): Text {
    this.position = Math.min(Math.max(this.position + direction, 0), this.matches.length);
    return this.position === this.matches.length ? this.draft : new Text(this.matches[this.position]);
  }
}

/** Ctrl-R: finds the latest entry that holds the query, in any case. */
export class Search {
  query = '';
  hasFailed = false;

  /** The last match, with the cursor at the query. */
  found: Text;
  private position: number;

  constructor(
    private readonly history: readonly string[],
    draft: Text,
  ) {
    this.found = draft;
    this.position = history.length;
  }

  extend(text: string): void {
    this.query += text;
    this.find((_, index) => index <= this.position);
  }

  shorten(): void {
    this.query = [...this.query].slice(0, -1).join('');
    this.find(() => true);
  }

  older(): void {
    this.find((entry, index) => index < this.position && entry !== this.found.whole);
  }

  private find(isEligible: (entry: string, index: number) => boolean): void {
    const offsetIn = (entry: string): number => entry.toLowerCase().indexOf(this.query.toLowerCase());
    const index = this.history.findLastIndex((entry, at) => isEligible(entry, at) && offsetIn(entry) >= 0);
    this.hasFailed = index < 0;
    if (this.hasFailed) return;
    this.position = index;
    this.found = new Text(this.history[index]).movedTo(offsetIn(this.history[index]));
  }
}
