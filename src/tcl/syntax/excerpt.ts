import { countLines, ESCAPE_IN_BRACES, foldContinuations } from './characters';

/** A stretch of script, and the line where it is written. */
export class Excerpt {
  /** `text` is what the parser saw: `written`, with its continued lines joined if braces were around it. */
  constructor(
    readonly file: string | undefined,
    readonly line: number,
    private readonly written: string,
    private readonly text: string = written,
  ) {}

  /** Where `wanted` first stands, at least `linesDown` lines from the start. */
  find(wanted: string, linesDown = 0): Excerpt | undefined {
    const rest = this.slice(this.startOfLine(linesDown), this.text.length);
    const isFolded = !rest.text.includes(wanted);
    const place = isFolded ? new Excerpt(rest.file, rest.line, rest.written, foldContinuations(rest.written)) : rest;
    const start = place.text.indexOf(wanted);
    return start < 0 ? undefined : place.slice(start, start + wanted.length);
  }

  /** Where `value` stands as a word in braces or quotes. */
  findQuoted(value: string): Excerpt | undefined {
    return (this.find(`{${value}}`) ?? this.find(`"${value}"`))?.slice(1, value.length + 1);
  }

  private slice(start: number, end: number): Excerpt {
    const [from, to] = [this.writtenOffset(start), this.writtenOffset(end)];
    const line = this.line + countLines(this.written.slice(0, from));
    return new Excerpt(this.file, line, this.written.slice(from, to), this.text.slice(start, end));
  }

  private startOfLine(linesDown: number): number {
    let offset = 0;
    for (let count = 0; count < linesDown; count++) offset = this.text.indexOf('\n', offset) + 1 || offset;
    return offset;
  }

  private writtenOffset(offset: number): number {
    if (this.text.length === this.written.length) return offset;
    let shifted = offset;
    for (const { 0: sequence, index } of this.written.matchAll(ESCAPE_IN_BRACES)) {
      if (index >= shifted) break;
      if (sequence[1] === '\n') shifted += sequence.length - 1;
    }
    return shifted;
  }
}
