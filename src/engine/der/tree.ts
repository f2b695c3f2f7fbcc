/** DER of any shape as a tree, for people to look at. It also takes BER, as PKCS#7 files often are. */

import { attempt, PkiError } from '../errors';
import { checkDepth, countingParts, spendParts } from '../limits';

export interface DerNode {
  /** The first identifier octet: the class, the constructed bit, and the number if that is below 31. */
  readonly tag: number;
  readonly number: number;
  readonly offset: number;
  readonly contents: Buffer;

  /** The whole element. */
  readonly bytes: Buffer;

  /** For a constructed element, and for a string whose bytes are themselves DER. */
  readonly children?: readonly DerNode[];
}

const CONSTRUCTED = 0x20;
const [BIT_STRING, OCTET_STRING] = [0x03, 0x04];

class TreeReader {
  constructor(
    private readonly source: Buffer,
    private position: number,
    private readonly end: number,
    private readonly depth: number,
  ) {}

  all(): DerNode[] {
    const nodes: DerNode[] = [];
    while (this.position < this.end) nodes.push(this.node());
    return nodes;
  }

  private node(): DerNode {
    checkDepth(this.depth);
    spendParts();
    const offset = this.position;
    const tag = this.byte();
    const number = (tag & 0x1f) === 0x1f ? this.longTagNumber() : tag & 0x1f;
    const length = this.length();
    const start = this.position;
    const children = length === undefined ? this.untilEndMark() : this.within(tag, length, offset);
    const contents = this.source.subarray(start, this.position);
    return { tag, number, offset, contents, bytes: this.source.subarray(offset, this.position), children };
  }

  private within(tag: number, length: number, offset: number): DerNode[] | undefined {
    const start = this.position;
    this.position += length;
    if (this.position > this.end) {
      throw new PkiError(
        'DER TRUNCATED',
        `the data is truncated, or is not DER: the element at byte ${offset} is cut short`,
      );
    }
    const inside = (from: number): DerNode[] => new TreeReader(this.source, from, this.position, this.depth + 1).all();
    if (tag & CONSTRUCTED) return inside(start);
    if (tag !== OCTET_STRING && !(tag === BIT_STRING && this.source[start] === 0)) return undefined;
    const nested = attempt(() => inside(tag === BIT_STRING ? start + 1 : start));
    // Random bytes can pass for DER, but seldom for exactly one element of a universal type.
    return nested?.length === 1 && nested[0].tag < 0x40 && nested[0].number > 0 ? nested : undefined;
  }

  /** X.690 8.1.3.6 */
  private untilEndMark(): DerNode[] {
    const inside = new TreeReader(this.source, this.position, this.end, this.depth + 1);
    const nodes: DerNode[] = [];
    for (let node = inside.node(); node.tag !== 0; node = inside.node()) nodes.push(node);
    this.position = inside.position;
    return nodes;
  }

  private longTagNumber(): number {
    for (let number = 0; ; ) {
      const byte = this.byte();
      number = number * 128 + (byte & 0x7f);
      if (byte < 0x80) return number;
    }
  }

  /** Undefined for the indefinite form. */
  private length(): number | undefined {
    const first = this.byte();
    if (first <= 0x80) return first === 0x80 ? undefined : first;
    let length = 0;
    for (let count = first & 0x7f; count > 0; count--) length = length * 256 + this.byte();
    return length;
  }

  private byte(): number {
    if (this.position < this.end) return this.source[this.position++];
    throw new PkiError(
      'DER TRUNCATED',
      `the data is truncated, or is not DER: it ends within a header at byte ${this.end}`,
    );
  }
}

export function decodeTree(bytes: Buffer): DerNode[] {
  return countingParts(() => new TreeReader(bytes, 0, bytes.length, 0).all());
}
