import type { Encoding } from '../encodings/index';

export type Translation = 'auto' | 'lf' | 'cr' | 'crlf';

/** A channel's encoding, with what reading needs to know in order to work on undecoded bytes. */
export class TextFormat {
  /** The bytes of a line feed and of a carriage return. */
  readonly lf: string;
  readonly cr: string;

  /** Matches bytes that do not stand for themselves; undefined if all do. */
  private readonly special: RegExp | undefined;

  /** No encoding means binary. */
  constructor(private readonly encoding: Encoding | undefined) {
    this.lf = this.bytesOf('\n');
    this.cr = this.bytesOf('\r');
    if (this.name === 'binary' || this.name === 'iso8859-1') this.special = undefined;
    else this.special = this.name === 'utf-8' ? /[\x80-\xff]/ : /./s;
  }

  get name(): string {
    return this.encoding?.name ?? 'binary';
  }

  encode(text: string): Buffer {
    return this.encoding ? this.encoding.encode(text) : Buffer.from(text, 'latin1');
  }

  bytesOf(text: string): string {
    return this.encode(text).toString('latin1');
  }

  /** Whether some bytes are their own decoding. */
  isPlain(bytes: string): boolean {
    return !this.special?.test(bytes);
  }

  decode(bytes: string): string {
    return this.encoding && !this.isPlain(bytes) ? this.encoding.decode(Buffer.from(bytes, 'latin1')) : bytes;
  }

  /** How many of the bytes make whole characters. */
  wholeLength(bytes: string): number {
    return this.encoding && !this.isPlain(bytes)
      ? this.encoding.wholeLength(Buffer.from(bytes, 'latin1'))
      : bytes.length;
  }
}
