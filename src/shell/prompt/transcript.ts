import type { Interp } from '#tcl/interp';
import type { Value } from '#tcl/values/value';
import { holdsPrivateKey, replacePasswords } from '../analysis/secrets';

const READS_LAST_RESULT = /\$(?:::)?_(?![\w(]|::)|\$\{_\}|\bset _\s*(?:$|\])/;

interface Step {
  readonly source: string;

  /** It was typed after a space. */
  readonly isUnlisted: boolean;

  /** A later command read its result as `$_`. */
  isReadLater: boolean;
}

/** The commands that have succeeded at the prompt, and the last result. */
export class Transcript {
  private readonly steps: Step[] = [];
  private last: { readonly value: Value; readonly step: Step } | undefined;

  constructor(private readonly interp: Interp) {}

  get length(): number {
    return this.steps.length;
  }

  get lastResult(): Value | undefined {
    return this.last?.value;
  }

  record(source: string, value: Value, isUnlisted: boolean): void {
    const step = { source: source.trim(), isUnlisted, isReadLater: false };
    this.steps.push(step);
    if (typeof value === 'object' ? !value.isEmpty() : value !== '') this.last = { value, step };
  }

  /**
   * Sets `_` to the last result if a command reads it and no script has a variable of that name.
   * It exists only until the function that this returns is called, so it is never in a script's way.
   */
  lendLastResult(source: string): () => void {
    const { interp, last } = this;
    if (last === undefined || !READS_LAST_RESULT.test(source) || interp.hasVar('::_')) return () => {};
    interp.setVar('::_', last.value);
    last.step.isReadLater = true;
    return () => {
      if (interp.peekVar('::_') === last.value) interp.unsetVar('::_');
    };
  }

  toScript(): string {
    return ['#!/usr/bin/env pkish', ...this.steps.map((step) => this.scriptOf(step)), ''].join('\n');
  }

  private scriptOf({ source, isUnlisted, isReadLater }: Step): string {
    if (isUnlisted) return '# Left out: a command that was typed after a space.';
    if (holdsPrivateKey(this.interp, source)) return '# Left out: a command that holds a private key.';
    const command = replacePasswords(this.interp, source, '[::pki::ask_password]');
    return isReadLater ? `set _ [${command}]` : command;
  }
}
