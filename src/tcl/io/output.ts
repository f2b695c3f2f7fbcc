import type { TextFormat, Translation } from './text-format';

/** What a channel lends to its output side. */
export interface OutputSink {
  readonly format: TextFormat;

  /** As `Device.write`, waiting if the channel blocks. */
  send(bytes: Buffer): number;
}

/** The writing side of a channel. Text is encoded a buffer at a time. */
export class Output {
  translation: Translation = 'lf';
  eofChar = '';

  /** Whether a non-blocking flush left bytes for the event loop to send. */
  isBacklogged = false;

  private text = '';
  private encoded: Buffer[] = [];
  private encodedLength = 0;

  constructor(private readonly sink: OutputSink) {}

  /** Bytes not yet sent. */
  get pending(): number {
    this.encode();
    return this.encodedLength;
  }

  /** Buffers text, and returns roughly how many bytes are now waiting. */
  add(text: string): number {
    this.text += text;
    return this.text.length + this.encodedLength;
  }

  /** Fixes the bytes of what is buffered, as is needed before the settings change. */
  encode(): void {
    if (this.text === '') return;
    const lineEnd = this.translation === 'crlf' ? '\r\n' : this.translation === 'cr' ? '\r' : undefined;
    const bytes = this.sink.format.encode(lineEnd ? this.text.replaceAll('\n', lineEnd) : this.text);
    this.text = '';
    this.encoded.push(bytes);
    this.encodedLength += bytes.length;
  }

  /** If the device fails, what is buffered is dropped, so that the failure is reported once. */
  flush(): void {
    const length = this.pending;
    if (length === 0) return;
    const queue = this.encoded;
    this.encoded = [];
    this.encodedLength = 0;
    this.isBacklogged = false;
    let sent = 0;
    for (const [index, bytes] of queue.entries()) {
      const count = this.sink.send(bytes);
      sent += count;
      if (count === bytes.length) continue;
      this.encoded = [bytes.subarray(count), ...queue.slice(index + 1)];
      this.encodedLength = length - sent;
      this.isBacklogged = true;
      return;
    }
  }
}
