import { checkTextLength } from './limits';
import { str, TclObject, type Value } from './value';

const CHUNK = 2048;

/**
 * A long string under `append`. V8 joins strings in constant time, but copies the whole on the
 * next look at a character; reading from fixed chunks keeps a loop that does both linear.
 */
class GrowingText extends TclObject {
  private text: string | undefined = undefined;

  /** `head` is the first chunks joined. Later values share `chunks`, and may have added to it. */
  constructor(
    private readonly chunks: string[],
    private readonly head: string,
    private readonly tail: string,
  ) {
    super();
  }

  get length(): number {
    return this.head.length + this.tail.length;
  }

  append(more: string): GrowingText {
    const tail = this.tail + more;
    // Only a slice of less than the whole makes V8 join the pieces, and let go of them.
    if (tail.length <= CHUNK) return new GrowingText(this.chunks, this.head, tail);
    checkTextLength(this.head.length + tail.length);
    const count = this.head.length / CHUNK;
    const chunks = this.chunks.length === count ? this.chunks : this.chunks.slice(0, count);
    const filled = tail.length - 1 - ((tail.length - 1) % CHUNK);
    for (let start = 0; start < filled; start += CHUNK) chunks.push(tail.slice(start, start + CHUNK));
    return new GrowingText(chunks, this.head + tail.slice(0, filled), tail.slice(filled));
  }

  slice(start: number, end: number): string {
    let result = '';
    for (let base = start - (start % CHUNK); base < end; base += CHUNK) {
      const chunk = base < this.head.length ? this.chunks[base / CHUNK] : this.tail;
      result += chunk.slice(Math.max(start - base, 0), end - base);
    }
    return result;
  }

  override isEmpty(): boolean {
    return false;
  }

  override toString(): string {
    this.text ??= this.head + this.tail;
    return this.text;
  }
}

export function appendText(value: Value, more: string): Value {
  if (value instanceof GrowingText) return value.append(more);
  const text = str(value) + more;
  // Appending one long piece is no sign of a loop, and chunking it would cost more than it saves.
  return text.length < CHUNK || more.length >= CHUNK ? text : new GrowingText([], '', '').append(text);
}

/** Keeps the typed form in `$items[set items {}]`, by which scripts spare tclsh a copy. */
export function appendValue(value: Value, more: Value): Value {
  if (value === '') return more;
  return more === '' ? value : str(value) + str(more);
}

export function textLength(value: Value): number {
  return typeof value === 'string' || value instanceof GrowingText ? value.length : str(value).length;
}

/** The characters from `start` up to `end`, where 0 <= start <= end <= length. */
export function textSlice(value: Value, start: number, end: number): string {
  return typeof value === 'string' || value instanceof GrowingText
    ? value.slice(start, end)
    : str(value).slice(start, end);
}
