/** Works out the few values that decide what else to read: paths, versions, key sizes. */

import { existsSync } from 'node:fs';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { directoryOf, isAbsolute, joinPath } from '#tcl/io/paths';
import { tailOf } from '#tcl/runtime/namespace';
import type { ParsedCommand, Part, Word } from '#tcl/syntax/tree';
import { str } from '#tcl/values/value';
import type { Scope, Script, Setting } from './model';
import { GAP } from './names';
import { outcomeOf } from './outcome';

/** No path is longer, and a script that keeps doubling a string must not exhaust memory. */
const MAX_LENGTH = 4096;

/** Commands that change nothing and take no script. */
const HARMLESS = /^(?:list|concat|linsert|lindex|pwd|file (?:join|dirname|normalize|nativename|rootname|tail))(?: |$)/;

interface Assignment {
  readonly value: string | undefined;

  /** The word that gave the value, as written. */
  readonly source: string;
}

/** The last assignment to each variable, by its unqualified name. A proc falls back on the variables outside it. */
export class Variables {
  private readonly assignments = new Map<string, Assignment | undefined>();

  constructor(private readonly outer?: Variables) {}

  get(name: string): Assignment | undefined {
    const tail = tailOf(name);
    return this.assignments.has(tail) ? this.assignments.get(tail) : this.outer?.get(tail);
  }

  set(name: string, value: string | undefined, source = ''): void {
    this.assignments.set(tailOf(name), { value, source });
  }

  names(): string[] {
    return [...this.assignments.keys(), ...(this.outer?.names() ?? [])];
  }

  forget(name: string): void {
    this.assignments.set(tailOf(name), undefined);
  }
}

/** The global level of a new interpreter that has these variables. */
export function topLevel(values: Readonly<Record<string, string>> = {}): Setting {
  const variables = new Variables();
  for (const [name, value] of Object.entries({ auto_path: '', ...values })) variables.set(name, value);
  return { namespace: '', variables, reach: 'always' };
}

/** A relative path counts from where the script is run, which is often its own folder. */
export function locate(path: string, script: Script): string {
  if (isAbsolute(path) || existsSync(path)) return path;
  const beside = joinPath([directoryOf(script.path), path]);
  return existsSync(beside) ? beside : path;
}

/** The value of a word, or undefined if only running the script would tell. */
export function evaluate(word: Word, scope: Scope, interp: Interp): string | undefined {
  if (word.expands) return undefined;
  if (word.literal !== undefined) return word.literal;
  const pieces = word.parts.map((part) => evaluatePart(part, scope, interp));
  const text = pieces.join('');
  return pieces.includes(undefined) || text.length > MAX_LENGTH ? undefined : text;
}

function evaluatePart(part: Part, scope: Scope, interp: Interp): string | undefined {
  if (typeof part === 'string') return part;
  if (part.kind === 'script') {
    return part.commands.length === 1 ? evaluateCommand(part.commands[0], scope, interp) : undefined;
  }
  if (part.index === undefined) return scope.variables.get(part.name)?.value;
  const [key, ...rest] = part.index;
  return tailOf(part.name) === 'env' && typeof key === 'string' && rest.length === 0 ? process.env[key] : undefined;
}

function evaluateCommand({ words }: ParsedCommand, scope: Scope, interp: Interp): string | undefined {
  const head = `${words[0].literal?.replace(/^::/, '')} ${words[1]?.literal ?? ''}`;
  if (head === 'info script') return scope.script.path;
  if (head === 'namespace current') return scope.namespace.includes(GAP) ? undefined : scope.namespace || '::';
  if (!HARMLESS.test(head) || /\s/.test(words[0].literal as string)) return undefined;
  const values = words.map((word) => evaluate(word, scope, interp));
  if (values.includes(undefined)) return undefined;
  const result = outcomeOf(() => interp.invoke(values as string[]));
  return result instanceof TclError ? undefined : str(result);
}

/** A word as written, and what was assigned to the variables in it. */
export function originOf(word: Word, variables: Variables): string {
  const source = word.source.slice(0, MAX_LENGTH);
  const names = Array.from(source.matchAll(/\$([\w:]+)/g), ([, name]) => name);
  return [source, ...names.map((name) => variables.get(name)?.source ?? '')].join(' ').slice(0, MAX_LENGTH);
}
