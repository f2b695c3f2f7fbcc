/** The two liberties of BER that PKCS#7 and PKCS#12 files take: indefinite lengths, and strings in pieces. */

import { checkDepth } from '../limits';
import { DerReader, END_OF_CONTENTS_LENGTH } from './reader';
import { Tag } from './tags';

const CONSTRUCTED = 0x20;

/** Nothing is encoded anew, so a certificate within such a file keeps the bytes that were signed. */
export class BerReader extends DerReader {
  private depth = 0;

  /** Also takes a tag, for a string that is tagged implicitly. */
  override octets(tag: number = Tag.OCTET_STRING): Buffer {
    if (!this.has(tag | CONSTRUCTED)) return this.contents(tag);
    const pieces = this.contents(tag | CONSTRUCTED);
    const joined = Buffer.alloc(pieces.length);
    const reader = this.nested(pieces, 0, pieces.length);
    let length = 0;
    while (!reader.done) length += reader.octets().copy(joined, length);
    return joined.subarray(0, length);
  }

  protected override nested(source: Buffer, start: number, end: number): BerReader {
    const reader = new BerReader(source, start, end);
    reader.depth = this.depth + 1;
    checkDepth(reader.depth);
    return reader;
  }

  /** The contents run to two zero bytes that stand where an element would (X.690 8.1.3.6). */
  protected override indefiniteLength(start: number): number {
    const contents = this.nested(this.source, start, this.end);
    while (!contents.has(0)) {
      if (contents.done) throw this.truncated();
      contents.skip(contents.nextTag);
    }
    const length = contents.position - start;
    if (contents.element().length !== END_OF_CONTENTS_LENGTH)
      throw contents.malformed('an end-of-contents mark has contents');
    return length;
  }
}
