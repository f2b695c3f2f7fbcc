/**
 * A forgiving reading of Tcl text, for completion, colours and finding secrets. Unlike the parser, it
 * takes text that is cut short or faulty, tells where each word is, and looks inside braces too.
 */

export interface OutlineWord {
  readonly start: number;
  readonly end: number;

  /** As written, with any braces or quotes. */
  readonly source: string;

  /** What stands within its brackets and braces. */
  readonly scripts: readonly OutlineScript[];
}

/** `start` and `end` take in the brackets or braces around it. */
export interface OutlineScript {
  readonly start: number;
  readonly end: number;
  readonly commands: readonly OutlineCommand[];
}

export interface OutlineCommand {
  readonly words: readonly OutlineWord[];

  /** The text ends before the command does. */
  readonly isOpen: boolean;
}

/** Brackets and braces nested deeper than this are read as plain text. */
const MAX_DEPTH = 200;

const BLANKS = /(?:[ \t\v\f\r]|\\\n)*/y;

class Outliner {
  private position = 0;

  /** The characters that would close the scripts now being read, innermost last. */
  private readonly closers: string[] = [];

  constructor(private readonly text: string) {}

  script(): OutlineCommand[] {
    const commands: OutlineCommand[] = [];
    for (;;) {
      const words: OutlineWord[] = [];
      for (this.skipBlanks(); !this.endsCommand(); this.skipBlanks()) words.push(this.word());
      const next = this.text[this.position];
      commands.push({ words, isOpen: next === undefined });
      if (next !== '\n' && next !== ';') return commands;
      this.position++;
    }
  }

  private word(): OutlineWord {
    const start = this.position;
    const scripts: OutlineScript[] = [];
    let isQuoted = false;
    while (isQuoted ? !this.endsBraces() : !this.endsWord()) {
      const character = this.text[this.position++];
      if (character === '\\') this.position = Math.min(this.position + 1, this.text.length);
      else if (character === '"') isQuoted = this.position === start + 1;
      else if (this.closers.length >= MAX_DEPTH) continue;
      else if (character === '[') scripts.push(this.nested(']'));
      else if (character === '{' && !isQuoted) scripts.push(this.nested('}'));
    }
    return { start, end: this.position, source: this.text.slice(start, this.position), scripts };
  }

  private nested(closer: string): OutlineScript {
    const start = this.position - 1;
    this.closers.push(closer);
    const commands = this.script();
    this.closers.pop();
    if (this.text[this.position] === closer) this.position++;
    return { start, end: this.position, commands };
  }

  /** Braces close whatever was left open inside them. */
  private endsBraces(): boolean {
    const next = this.text[this.position];
    return next === undefined || (next === '}' && this.closers.includes(next));
  }

  private endsCommand(): boolean {
    const next = this.text[this.position];
    return this.endsBraces() || next === '\n' || next === ';' || next === this.closers.at(-1);
  }

  private endsWord(): boolean {
    const isBlank = ' \t\v\f\r'.includes(this.text[this.position]) || this.text.startsWith('\\\n', this.position);
    return isBlank || this.endsCommand();
  }

  private skipBlanks(): void {
    BLANKS.lastIndex = this.position;
    BLANKS.test(this.text);
    this.position = BLANKS.lastIndex;
  }
}

export function outermostCommands(text: string): OutlineCommand[] {
  return new Outliner(text).script();
}

/** Whatever could be a command, inner ones first. Some have no words. */
export function outline(text: string): OutlineCommand[] {
  const all: OutlineCommand[] = [];
  const add = (command: OutlineCommand): void => {
    for (const { scripts } of command.words) for (const { commands } of scripts) commands.forEach(add);
    all.push(command);
  };
  outermostCommands(text).forEach(add);
  return all;
}
