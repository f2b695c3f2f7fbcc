/** Looking inside words, while keeping track of lines. */

import { countLines } from '#tcl/syntax/characters';
import type { Word } from '#tcl/syntax/tree';
import { parseList } from '#tcl/values/list-syntax';

/** The text of a word with no substitutions. Within braces, continued lines stay apart, so that they count. */
export function textOf(word: Word): string | undefined {
  if (word.expands) return undefined;
  return word.source.startsWith('{') ? word.source.slice(1, -1) : word.literal;
}

/** The elements of a literal list, each as a word; undefined if it is computed. Fails if it is no list. */
export function elementsOf(word: Word): Word[] | undefined {
  const text = textOf(word);
  if (text === undefined) return undefined;
  const starts: number[] = [];
  const unfolded = text.replace(/\\[\s\S]/g, (sequence) => (sequence[1] === '\n' ? '  ' : sequence));
  let { line } = word;
  return parseList(unfolded, 'list', starts).map((literal, index) => {
    const start = starts[index];
    line += countLines(text.slice(starts[index - 1] ?? 0, start));
    const source = text[start] === '{' ? text.slice(start, start + literal.length + 2) : `"${literal}"`;
    return { parts: [literal], literal, expands: false, source, line };
  });
}

/** The words of `[list ...]`, if that is all that a word is. */
export function listedWords({ parts: [part, ...rest], expands }: Word): readonly Word[] | undefined {
  if (expands || rest.length > 0 || typeof part !== 'object' || part.kind !== 'script') return undefined;
  const [first, ...words] = part.commands.length === 1 ? part.commands[0].words : [];
  return first?.literal === 'list' || first?.literal === '::list' ? words : undefined;
}
