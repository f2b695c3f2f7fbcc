import { foldRange, readBrackets } from './brackets';
import { ANY_CHAR, type CharSet, charClass, complement, singleChar, union } from './char-set';
import { readEscape } from './escapes';
import { type Anchor, childrenOf, type Group, type Node, sequence } from './pattern-tree';
import { readQuantifier, takeBoundOpener } from './quantifiers';
import { badPattern, isAlphanumeric, isDigit, type PatternOptions, Source, type Trait } from './source';

export interface ParsedPattern {
  readonly tree: Node;
  readonly groupCount: number;
  readonly traits: ReadonlySet<Trait>;

  /** The number of nodes once every bound is written out. */
  readonly size: number;
}

const MAX_DEPTH = 400;
const MAX_SIZE = 100_000;
const NEWLINE = 10;

/** Reads Tcl's advanced, extended, basic or literal syntax (re_syntax). */
export function parsePattern(text: string, options: PatternOptions): ParsedPattern {
  const source = new Source(text, options);
  const parser = new Parser(source);
  const tree = parser.parse();
  const size = sizeOf(tree, new Map());
  if (size > MAX_SIZE) throw badPattern('ESPACE');
  return { tree, groupCount: parser.groupCount, traits: source.traits, size };
}

function sizeOf(node: Node, groupSizes: Map<Group, number>): number {
  if (node.kind === 'backReference') return groupSizes.get(node.group) ?? 1;
  const parts = 'body' in node ? [node.body] : childrenOf(node);
  const copies = node.kind === 'repeat' ? (node.max === Infinity ? node.min : node.max) || 1 : 1;
  const size = 1 + copies * parts.reduce((sum, part) => sum + sizeOf(part, groupSizes), 0);
  if (node.kind === 'group') groupSizes.set(node, size);
  return size;
}

class Parser {
  groupCount = 0;
  private readonly closedGroups = new Map<number, Group>();
  private readonly isBasic: boolean;
  private readonly closer: string;
  private depth = 0;
  private lookaheadDepth = 0;

  constructor(private readonly source: Source) {
    this.isBasic = source.mode.syntax === 'basic';
    this.closer = this.isBasic ? '\\)' : ')';
  }

  parse(): Node {
    const { source } = this;
    if (source.mode.syntax !== 'literal' || source.atEnd) return this.choice();
    const chars = source.text.slice(source.position).split('');
    return sequence(chars.map((char) => this.literal(char.charCodeAt(0))));
  }

  private choice(): Node {
    const branches = [this.branch()];
    while (this.source.take('|')) branches.push(this.branch());
    return branches.length === 1 ? branches[0] : { kind: 'choice', branches };
  }

  private branch(): Node {
    const items: Node[] = [];
    for (this.source.skipIgnored(); !this.atBranchEnd(); this.source.skipIgnored()) {
      const constraint = this.constraint(items.length === 0);
      items.push(constraint ?? this.quantifiedAtom(items));
    }
    if (items.length === 0) this.source.note('UNSPEC');
    return { kind: 'sequence', items };
  }

  private atBranchEnd(): boolean {
    const { source } = this;
    return source.atEnd || (!this.isBasic && source.sees('|')) || (this.depth > 0 && source.sees(this.closer));
  }

  /** Reads an anchor or a lookahead, neither of which takes a quantifier. */
  private constraint(isFirst: boolean): Node | undefined {
    const { source } = this;
    if (source.take('[[:<:]]') || (this.isBasic && source.take('\\<'))) return this.escapedAnchor('wordStart');
    if (source.take('[[:>:]]') || (this.isBasic && source.take('\\>'))) return this.escapedAnchor('wordEnd');
    if (this.isBasic ? this.seesBasicAnchor(isFirst) : source.sees('^') || source.sees('$')) return this.lineAnchor();
    if (source.mode.syntax !== 'advanced') return undefined;
    if (source.take('(?=')) return this.lookahead(false);
    if (source.take('(?!')) return this.lookahead(true);
    const start = source.position;
    const escaped = source.take('\\') ? readEscape(source, this.groupCount) : undefined;
    if (escaped?.kind === 'anchor') return this.escapedAnchor(escaped.anchor);
    source.position = start;
    return undefined;
  }

  /** In the basic syntax, `^` and `$` are anchors only at the ends of the pattern or of a group. */
  private seesBasicAnchor(isFirst: boolean): boolean {
    const { source } = this;
    const start = source.position;
    let isAnchor = isFirst && source.sees('^');
    if (source.take('$')) {
      source.skipLayout();
      isAnchor = source.atEnd || source.sees(this.closer);
    }
    source.position = start;
    if (isAnchor && this.depth > 0) source.note('UNSPEC');
    return isAnchor;
  }

  private lineAnchor(): Node {
    const { lineAnchor } = this.source.mode;
    if (this.source.next() === '$') return { kind: 'anchor', anchor: lineAnchor ? 'lineEnd' : 'textEnd' };
    return { kind: 'anchor', anchor: lineAnchor ? 'lineStart' : 'firstLineStart' };
  }

  private escapedAnchor(anchor: Anchor): Node {
    this.source.note('NONPOSIX');
    if (anchor !== 'searchStart' && anchor !== 'textEnd') this.source.note('LOCALE');
    return { kind: 'anchor', anchor };
  }

  private lookahead(negated: boolean): Node {
    this.source.note('NONPOSIX', 'LOOKAHEAD');
    this.lookaheadDepth++;
    const body = this.enclosed();
    this.lookaheadDepth--;
    return { kind: 'lookahead', body, negated };
  }

  private quantifiedAtom(before: readonly Node[]): Node {
    const body = this.isBasic ? this.basicAtom(before) : this.atom();
    const quantifier = readQuantifier(this.source);
    if (!quantifier) return body;
    if (quantifier.max > 0) return { kind: 'repeat', body, ...quantifier };
    if (body.kind === 'group') this.closedGroups.delete(body.number);
    return { kind: 'repeat', body, min: 0, max: 0, preference: undefined };
  }

  private atom(): Node {
    const { source } = this;
    if (takeBoundOpener(source) || '*+?'.includes(source.peek())) throw badPattern('BADRPT');
    const isAdvanced = source.mode.syntax === 'advanced';
    if (isAdvanced && source.take('(?:')) {
      source.note('NONPOSIX');
      return this.enclosed();
    }
    if (source.take('(')) return this.group();
    if (source.take('\\')) return isAdvanced ? this.escape() : this.quotedChar();
    if (source.sees(')')) {
      if (isAdvanced) throw badPattern('EPAREN');
      source.note('PBOTCH');
    }
    if (source.sees('{')) source.note('BRACES', 'UNSPEC');
    return this.characterAtom();
  }

  private basicAtom(before: readonly Node[]): Node {
    const { source } = this;
    const isLeading = before.every((item) => item.kind === 'anchor' && /lineStart$/i.test(item.anchor));
    if (takeBoundOpener(source) || (source.sees('*') && !isLeading)) throw badPattern('BADRPT');
    if (source.sees(this.closer)) throw badPattern('EPAREN');
    if (source.take('\\(')) return this.group();
    if (!source.take('\\')) return this.characterAtom();
    return isDigit(source.peek()) && !source.sees('0') ? this.backReference(Number(source.next())) : this.quotedChar();
  }

  private characterAtom(): Node {
    const { source } = this;
    if (source.take('.')) return source.mode.lineStop ? this.allBut([]) : { kind: 'chars', set: ANY_CHAR };
    if (source.take('[^')) return this.allBut(readBrackets(source, this.groupCount));
    if (source.take('[')) return { kind: 'chars', set: readBrackets(source, this.groupCount) };
    return this.literal(source.next().charCodeAt(0));
  }

  private escape(): Node {
    const escaped = readEscape(this.source, this.groupCount);
    if (escaped.kind === 'char') return this.literal(escaped.code);
    if (escaped.kind === 'backReference') return this.backReference(escaped.number);
    if (escaped.kind === 'anchor') return escaped;
    const set = charClass(escaped.name);
    return escaped.negated ? this.allBut(set) : { kind: 'chars', set };
  }

  private quotedChar(): Node {
    const { source } = this;
    if (source.atEnd) throw badPattern('EESCAPE');
    if (isAlphanumeric(source.peek())) source.note('BSALNUM', 'UNSPEC');
    return this.literal(source.next().charCodeAt(0));
  }

  private backReference(number: number): Node {
    const group = this.closedGroups.get(number);
    if (!group || this.lookaheadDepth > 0) throw badPattern('ESUBREG');
    this.source.note('BACKREF');
    return { kind: 'backReference', group, ignoreCase: this.source.mode.ignoreCase ?? false };
  }

  private group(): Node {
    if (this.lookaheadDepth > 0) return this.enclosed();
    const number = ++this.groupCount;
    const group: Group = { kind: 'group', number, body: this.enclosed() };
    this.closedGroups.set(number, group);
    return group;
  }

  private enclosed(): Node {
    if (++this.depth > MAX_DEPTH) throw badPattern('ESPACE');
    const body = this.choice();
    if (!this.source.take(this.closer)) throw badPattern('EPAREN');
    this.depth--;
    return body;
  }

  private literal(code: number): Node {
    return { kind: 'chars', set: foldRange(this.source, code, code) };
  }

  private allBut(set: CharSet): Node {
    const excluded = this.source.mode.lineStop ? union([...set, ...singleChar(NEWLINE)]) : set;
    return { kind: 'chars', set: complement(excluded) };
  }
}
