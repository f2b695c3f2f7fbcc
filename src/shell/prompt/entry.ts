/** An entry is what the user gives before pressing Enter: a script, or PEM text pasted on its own. */

import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { evaluateInput } from '#tcl/runner/evaluate';
import { isComplete, parseScript } from '#tcl/syntax/parser';
import { quoteElement } from '#tcl/values/list-syntax';
import type { Value } from '#tcl/values/value';
import { outline } from '../analysis/outline';
import { atTopLevel } from '../session/top-level';
import { promptCommandName } from './fallback';
import { Transcript } from './transcript';

export function isBarePem(entry: string): boolean {
  return /^\s*-----BEGIN /.test(entry);
}

export function isCompleteEntry(entry: string): boolean {
  return isBarePem(entry)
    ? /-----END [^\n]*-----/.test(entry.slice(entry.lastIndexOf('-----BEGIN ')))
    : isComplete(`${entry}\n`);
}

/** How many braces and brackets are open at the end of a text. None counts within quotes, where blanks are data. */
export function openDepth(text: string): number {
  const open = outline(text).filter(({ isOpen }) => isOpen);
  const isQuoted = open.some(({ words }) =>
    words.slice(-1).some(({ source }) => source[0] === '"' && !isComplete(source)),
  );
  return isQuoted ? 0 : open.length - 1;
}

/** As in other shells, a leading space keeps an entry off the record. */
export function isUnlisted(entry: string): boolean {
  return entry.startsWith(' ');
}

export class EntryRun {
  private takeBackLastResult: () => void = () => {};

  constructor(
    private readonly interp: Interp,
    private readonly entry: string,
  ) {}

  /** Runs the commands one by one, so that those before a failure are recorded. */
  run(): Value {
    const { interp, entry } = this;
    const script = isBarePem(entry) ? `string cat ${quoteElement(`${entry.trim()}\n`)}` : `${entry}\n`;
    const { commands, fault } = parseScript(script);
    const transcript = interp.service(Transcript);
    return atTopLevel(interp, () => {
      let result: Value = '';
      for (const { source, words } of commands) {
        const name = words[0].literal ?? '';
        const isPromptCommand = promptCommandName(name) && !interp.globalNamespace.findCommand(name);
        this.takeBackLastResult = transcript.lendLastResult(source);
        result = evaluateInput(interp, source, 'top');
        this.cleanUp();
        if (!isPromptCommand) transcript.record(source, result, isUnlisted(entry));
      }
      if (fault) throw new TclError(fault.message);
      return result;
    });
  }

  /** To be called however the run ended, since an interrupt skips `finally` blocks. */
  cleanUp(): void {
    this.takeBackLastResult();
    this.takeBackLastResult = () => {};
  }
}
