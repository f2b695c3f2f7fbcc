import type { CharSet } from './char-set';

/** A parsed regular expression. Case folding and the line modes are already worked into it. */
export type Node =
  | { readonly kind: 'chars'; readonly set: CharSet }
  | { readonly kind: 'anchor'; readonly anchor: Anchor }
  | { readonly kind: 'lookahead'; readonly body: Node; readonly negated: boolean }
  | { readonly kind: 'sequence'; readonly items: readonly Node[] }
  | { readonly kind: 'choice'; readonly branches: readonly Node[] }
  | Group
  | BackReference
  | Repeat;

export interface Group {
  readonly kind: 'group';
  readonly number: number;
  readonly body: Node;
}

export interface BackReference {
  readonly kind: 'backReference';
  readonly group: Group;
  readonly ignoreCase: boolean;
}

export interface Repeat {
  readonly kind: 'repeat';
  readonly body: Node;
  readonly min: number;
  readonly max: number;

  /** Undefined for `{m}`, which takes the preference of its body. */
  readonly preference: Preference | undefined;
}

export type Preference = 'longest' | 'shortest';

/** `searchStart` is `\A`. `firstLineStart` is `^`, which also needs the search to start where a line does. */
export type Anchor =
  | 'searchStart'
  | 'firstLineStart'
  | 'lineStart'
  | 'textEnd'
  | 'lineEnd'
  | 'wordStart'
  | 'wordEnd'
  | 'wordEdge'
  | 'notWordEdge';

export function sequence(items: readonly Node[]): Node {
  return items.length === 1 ? items[0] : { kind: 'sequence', items };
}

/** The parts that make up the text that a node matches, which the bodies of a lookahead and of `{0}` are not. */
export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === 'sequence') return node.items;
  if (node.kind === 'choice') return node.branches;
  return node.kind === 'group' || (node.kind === 'repeat' && node.max > 0) ? [node.body] : [];
}

export function contains(node: Node, test: (node: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => contains(child, test));
}

export function hasBackReference(node: Node): boolean {
  return contains(node, ({ kind }) => kind === 'backReference');
}

function ownPreference(node: Node): Preference | undefined {
  if (node.kind === 'choice') return 'longest';
  return node.kind === 'repeat' ? node.preference : undefined;
}

/** The first quantifier or `|` sets the preference of the whole (re_syntax, MATCHING). */
export function preferenceOf(node: Node): Preference | undefined {
  let preference = ownPreference(node);
  for (const child of childrenOf(node)) preference ??= preferenceOf(child);
  return preference;
}

export function prefersAnywhere(node: Node, preference: Preference): boolean {
  return contains(node, (part) => ownPreference(part) === preference);
}

export function hasMixedPreferences(node: Node): boolean {
  return prefersAnywhere(node, 'longest') && prefersAnywhere(node, 'shortest');
}

/** The first node that every match must pass through. */
export function leadingNode(node: Node): Node {
  const [first] = childrenOf(node);
  return first && (node.kind === 'sequence' || node.kind === 'group') ? leadingNode(first) : node;
}

/** Whether a match can begin only where the search does. */
export function isAnchored(node: Node): boolean {
  const first = leadingNode(node);
  return first.kind === 'anchor' && (first.anchor === 'searchStart' || first.anchor === 'firstLineStart');
}
