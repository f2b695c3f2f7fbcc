import { startsLine } from './automaton';
import type { Spans } from './captures';
import { type CharSet, charClass } from './char-set';
import type { Match, Matcher } from './matcher';
import { type Anchor, contains, leadingNode, type Node } from './pattern-tree';

/** Hands a pattern to V8, which compiles it to machine code. `nativeReach` tells when that is sound. */
export class NativeMatcher implements Matcher {
  /** One for each combination of `indices` and `midLine`, made on first use. */
  private readonly variants: (RegExp | undefined)[] = [undefined, undefined, undefined, undefined];

  /** Matches may not start just after one of these. */
  private readonly skippedRun: CharSet | undefined;

  /** Whether the text before the start of a search has to be cut off, to hide it. */
  private readonly looksBehind: boolean;

  constructor(private readonly tree: Node) {
    this.skippedRun = leadingRun(tree);
    this.looksBehind = this.skippedRun !== undefined || looksBehind(tree);
  }

  test(text: string): boolean {
    const native = this.variant(false, false);
    native.lastIndex = 0;
    return native.test(text);
  }

  match(text: string, start: number): Match | undefined {
    const match = this.execute(text, start, false);
    if (match && this.looksBehind) match.index += start;
    return match as Match | undefined;
  }

  locate(text: string, start: number): Spans | undefined {
    const spans: Spans | undefined = this.execute(text, start, true)?.indices;
    const offset = this.looksBehind ? start : 0;
    return spans?.map((span) => span && [span[0] + offset, span[1] + offset]);
  }

  private execute(text: string, start: number, indices: boolean): RegExpExecArray | undefined {
    const isCut = this.looksBehind && start > 0;
    const native = this.variant(indices, isCut && !startsLine(text, start));
    native.lastIndex = isCut ? 0 : start;
    return native.exec(isCut ? text.slice(start) : text) ?? undefined;
  }

  private variant(indices: boolean, midLine: boolean): RegExp {
    const slot = (indices ? 2 : 0) + (midLine ? 1 : 0);
    this.variants[slot] ??= new RegExp(
      (this.skippedRun ? `(?<!${translateSet(this.skippedRun)})` : '') + translate(this.tree, midLine),
      indices ? 'gd' : 'g',
    );
    return this.variants[slot];
  }
}

/** If `\w+@` fails at a word's first letter it fails at the others too, and trying each would take quadratic time. */
function leadingRun(tree: Node): CharSet | undefined {
  const first = leadingNode(tree);
  const isAlone = !contains(tree, (node) => node.kind === 'sequence' && node.items.length > 1);
  if (isAlone || first.kind !== 'repeat' || first.max !== Infinity) return undefined;
  return first.body.kind === 'chars' ? first.body.set : undefined;
}

function looksBehind(tree: Node): boolean {
  return contains(tree, (node) => {
    if (node.kind === 'lookahead') return looksBehind(node.body);
    return node.kind === 'anchor' && node.anchor !== 'textEnd' && node.anchor !== 'lineEnd';
  });
}

/** `midLine` is for a text that was cut within a line. */
function translate(node: Node, midLine: boolean): string {
  const inner = (child: Node): string => translate(child, midLine);
  switch (node.kind) {
    case 'chars':
      return translateSet(node.set);
    case 'anchor':
      return translateAnchor(node.anchor, midLine);
    case 'lookahead':
      return `(?${node.negated ? '!' : '='}${inner(node.body)})`;
    case 'sequence':
      return node.items.map(inner).join('');
    case 'choice':
      return `(?:${node.branches.map(inner).join('|')})`;
    case 'group':
      return `(${inner(node.body)})`;
    case 'backReference':
      return `(?:\\${node.group.number})`;
    case 'repeat': {
      const bound = `{${node.min},${node.max === Infinity ? '' : node.max}}`;
      return `(?:${inner(node.body)})${bound}${node.preference === 'shortest' ? '?' : ''}`;
    }
  }
}

function translateAnchor(anchor: Anchor, midLine: boolean): string {
  switch (anchor) {
    case 'searchStart':
      return '^';
    case 'firstLineStart':
      return midLine ? '^[]' : '^';
    case 'lineStart':
      return midLine ? '(?<=\\n)' : '(?<![^\\n])';
    case 'textEnd':
      return '$';
    case 'lineEnd':
      return '(?![^\\n])';
    case 'wordStart':
      return wordSides('!', '=');
    case 'wordEnd':
      return wordSides('=', '!');
    case 'wordEdge':
      return `(?:${wordSides('!', '=')}|${wordSides('=', '!')})`;
    case 'notWordEdge':
      return `(?:${wordSides('=', '=')}|${wordSides('!', '!')})`;
  }
}

/** JavaScript's own `\b` knows only ASCII letters. */
function wordSides(before: '=' | '!', after: '=' | '!'): string {
  const word = translateSet(charClass('word'));
  return `(?<${before}${word})(?${after}${word})`;
}

function translateSet(set: CharSet): string {
  if (set.length === 1 && set[0][0] === set[0][1]) return translateChar(set[0][0]);
  return `[${set.map(([first, last]) => `${translateChar(first)}-${translateChar(last)}`).join('')}]`;
}

function translateChar(code: number): string {
  return code > 0x7f ? String.fromCharCode(code) : `\\x${code.toString(16).padStart(2, '0')}`;
}
