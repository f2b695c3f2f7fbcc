/** Conditions that ask what the interpreter or system has. The code under one may be meant for another. */

import type { Word } from '#tcl/syntax/tree';
import { type Call, plainName, type Scope, within } from './model';
import { originOf } from './values';

const PROBES = [
  /\binfo\s+(?:comm|proc|tclv|patch|nameof|exists\s+(?:::)?\w+::)/,
  /\bpackage\s+(?:req|pre|pro|v|names)/,
  /\bnamespace\s+(?:which|exists)/,
  /\bt(?:cl|k)_(?:platform|version|patchLevel)/,
];

/** The usual first line of a library, after which comes the code for a Tcl that is new enough. */
const TOO_OLD = /^\s*!\s*\[package vsatisfies/;

export function isProbe(test: Word, { variables }: Scope): boolean {
  const text = originOf(test, variables);
  return PROBES.some((probe) => probe.test(text));
}

/**
 * After `if {...} return`, the rest of a script is in effect the `else` branch. `calls` are those that the statement
 * makes as it runs, which leaves out the procs, methods and callbacks that it only defines.
 */
export function scopeAfter([name, test]: readonly Word[], calls: readonly Call[], scope: Scope): Scope {
  if (name.literal !== 'if' || test === undefined || TOO_OLD.test(test.literal ?? '')) return scope;
  const exits = calls.filter((call) => plainName(call) === 'exit' || returnsFrom(call, scope));
  if (exits.length === 0) return scope;
  const isQuiet = (call: Call): boolean => plainName(call) === 'return' && !hasOption(call, '-code', /^(?:error|1)$/);
  return within(scope, isProbe(test, scope) && exits.some(isQuiet) ? 'guarded' : 'maybe');
}

function returnsFrom(call: Call, scope: Scope): boolean {
  if (plainName(call) !== 'return' || hasOption(call, '-level', /^0$/)) return false;
  for (let outer = call.scope.enclosing; outer && outer !== scope.enclosing; outer = outer.scope.enclosing) {
    if (plainName(outer) === 'catch' || (plainName(outer) === 'try' && hasOption(outer, 'on', /^(?:return|2)$/))) {
      return false;
    }
  }
  return true;
}

function hasOption({ values }: Call, option: string, value: RegExp): boolean {
  return values.some((word, index) => word === option && value.test(values[index + 1] ?? ''));
}
