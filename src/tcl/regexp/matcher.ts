import type { Spans } from './captures';

/** The text of the whole match, then of each group; undefined for a group that took no part. */
export type Match = [whole: string, ...groups: (string | undefined)[]] & { index: number };

/** Finds the first match from `start` on, where 0 <= start <= text.length. */
export interface Matcher {
  test(text: string): boolean;
  match(text: string, start: number): Match | undefined;
  locate(text: string, start: number): Spans | undefined;
}
