import { TclError } from '#tcl/errors';

export type Stream = 'input' | 'output' | 'error';

/** A redirection such as `2>> log`. */
export interface Redirection {
  readonly streams: readonly Stream[];
  readonly kind: 'file' | 'append' | 'channel' | 'text';
  readonly target: string;
}

export interface Stage {
  readonly words: string[];

  /** Whether `|&` follows, sending standard error down the pipe too. */
  pipesErrors: boolean;
}

export interface PipelineSyntax {
  readonly stages: readonly Stage[];
  readonly redirections: readonly Redirection[];

  /** Whether it ends in `2>@1`. */
  readonly mergesErrors: boolean;
}

const OPERATOR = /^(?:<[<@]?|>>&?|>&?@?|2>[>@]?)/;

export function execError(message: string, code: string): TclError {
  return new TclError(message, ['TCL', 'OPERATION', 'EXEC', code]);
}

/** Reads the arguments of `exec`, or the list after the `|` of `open`. */
export function parsePipeline(words: readonly string[]): PipelineSyntax {
  const stages: Stage[] = [{ words: [], pipesErrors: false }];
  const redirections: Redirection[] = [];
  let mergesErrors = false;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const stage = stages[stages.length - 1];
    const operator = OPERATOR.exec(word)?.[0];
    const isLast = index === words.length - 1;
    if (word === '|' || word === '|&') {
      stage.pipesErrors = word === '|&';
      stages.push({ words: [], pipesErrors: false });
    } else if (operator === undefined) stage.words.push(word);
    else if (word === '2>@1') {
      if (!isLast) throw execError('must specify "2>@1" as last word in command', 'PIPESYNTAX');
      mergesErrors = true;
    } else if (word === operator && isLast) {
      throw execError(`can't specify "${word}" as last word in command`, operator === '<<' ? 'PIPESYNTAX' : 'SYNTAX');
    } else redirections.push(redirectionOf(operator, word.slice(operator.length) || words[++index]));
  }
  if (stages.some((stage) => stage.words.length === 0)) {
    throw execError('illegal use of | or |& in command', 'PIPESYNTAX');
  }
  return { stages, redirections, mergesErrors };
}

function redirectionOf(operator: string, target: string): Redirection {
  return { streams: streamsOf(operator), kind: kindOf(operator), target };
}

function streamsOf(operator: string): Stream[] {
  if (operator[0] === '<') return ['input'];
  if (operator[0] === '2') return ['error'];
  return operator.includes('&') ? ['output', 'error'] : ['output'];
}

function kindOf(operator: string): Redirection['kind'] {
  if (operator === '<<') return 'text';
  if (operator.endsWith('@')) return 'channel';
  return operator.includes('>>') ? 'append' : 'file';
}
