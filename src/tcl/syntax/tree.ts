import { TclError } from '../errors';

/** `$name`, or `$name(index)`. */
export interface VariablePart {
  readonly kind: 'variable';
  readonly name: string;
  readonly index: readonly Part[] | undefined;
}

/** `[source]`. */
export interface ScriptPart {
  readonly kind: 'script';
  readonly source: string;
  readonly commands: readonly ParsedCommand[];
}

/** A piece of a word. Plain text has had its backslashes resolved. */
export type Part = string | VariablePart | ScriptPart;

export interface Word {
  readonly parts: readonly Part[];

  /** The word's value, if it has no substitutions. */
  readonly literal: string | undefined;

  /** It began with `{*}`. */
  readonly expands: boolean;

  /** The word as written, and the line where it starts. */
  readonly source: string;
  readonly line: number;
}

export interface ParsedCommand {
  readonly words: readonly Word[];
  readonly source: string;
  readonly line: number;
}

/** Tcl runs the commands before a syntax error, so a script is those and then the error. */
export interface ParsedScript {
  readonly commands: readonly ParsedCommand[];
  readonly fault?: SyntaxFault;
}

export interface SyntaxFault {
  readonly message: string;

  /** More text could complete the script. */
  readonly isIncomplete: boolean;

  /** The faulty command up to the fault, and the line where it starts. */
  readonly source: string;
  readonly line: number;
}

/** `offset` is the unmatched opener, or the stray character. */
export class ParseError extends TclError {
  constructor(
    message: string,
    readonly offset: number,
    readonly isIncomplete: boolean,
  ) {
    super(message);
  }
}

export function literalOf(parts: readonly Part[]): string | undefined {
  if (parts.length === 0) return '';
  return parts.length === 1 && typeof parts[0] === 'string' ? parts[0] : undefined;
}
