import type { TextFormat, Translation } from './text-format';

/** What a channel lends to its output side. */
export interface OutputSink {
  readonly format: TextFormat;

  /** As `Device.write`, waiting if the channel blocks. */
  send(bytes: Buffer): number;
}

const WIDE_CHARACTER = /[\u0100-\uffff]/;

/** The writing side of a channel. Text is encoded a buffer at a time. */
export class Output {
  translation: Translation = 'lf';
  eofChar = '';

  /** Whether a non-blocking flush left bytes for the event loop to send. */
  isBacklogged = false;

  private text = '';
  private encoded: Buffer[] = [];
  private encodedLength = 0;
  private unreported: Error | undefined = undefined;

  constructor(private readonly sink: OutputSink) {}

  /** Bytes not yet sent. */
  get pending(): number {
    this.encode();
    return this.encodedLength;
  }

  /** Buffers text, and returns roughly how many bytes are now waiting. */
  add(text: string): number {
    this.text += text;
    // Such text takes more bytes than it has characters.
    if (this.translation === 'crlf' || WIDE_CHARACTER.test(text)) this.encode();
    return this.text.length + this.encodedLength;
  }

  /** Fixes the bytes of what is buffered, as is needed before the settings change. */
  encode(): void {
    if (this.text === '') return;
    const lineEnd = this.translation === 'crlf' ? '\r\n' : this.translation === 'cr' ? '\r' : undefined;
    const bytes = this.sink.format.encode(lineEnd ? this.text.replaceAll('\n', lineEnd) : this.text);
    this.text = '';
    this.addBytes(bytes);
  }

  /** Buffers bytes to go out as they are. */
  addBytes(bytes: Buffer): void {
    this.encode();
    this.encoded.push(bytes);
    this.encodedLength += bytes.length;
  }

  discard(): void {
    this.text = '';
    this.encoded = [];
    this.encodedLength = 0;
    this.isBacklogged = false;
  }

  /** Sends in the background, keeping a failure for the script's next flush. */
  quietly(send: () => void): void {
    try {
      send();
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      this.unreported = error;
    }
  }

  /** Sends as many whole blocks as there are. If the device fails, all is dropped, so that it fails once. */
  flush(blockSize = 1): void {
    const { pending: length, unreported } = this;
    this.unreported = undefined;
    if (unreported) throw unreported;
    if (length === 0) return;
    const kept = this.isBacklogged ? 0 : length % blockSize;
    const queue = this.isBacklogged || this.encoded.length === 1 ? this.encoded : [Buffer.concat(this.encoded)];
    this.discard();
    let left = length;
    while (left > kept && !this.isBacklogged) {
      const bytes = queue[0].subarray(0, left - kept);
      const count = this.sink.send(bytes);
      left -= count;
      this.isBacklogged = count < bytes.length;
      if (count === queue[0].length) queue.shift();
      else queue[0] = queue[0].subarray(count);
    }
    // A script behind the device may have written to this channel meanwhile.
    queue.push(...this.encoded);
    this.encoded = queue;
    this.encodedLength += left;
  }
}
