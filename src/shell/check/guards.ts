/** Conditions that ask what the interpreter or system has. The code under one may be meant for another. */

import type { Word } from '#tcl/syntax/tree';
import { type Scope, within } from './model';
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

/** After `if {...} return`, the rest of a script is in effect the `else` branch. */
export function scopeAfter([name, test, ...rest]: readonly Word[], scope: Scope): Scope {
  const leavesBy = (pattern: RegExp): boolean => rest.some(({ literal = '' }) => pattern.test(literal));
  if (name.literal !== 'if' || !leavesBy(/\b(?:return|exit)\b/) || TOO_OLD.test(test.literal ?? '')) return scope;
  return within(scope, isProbe(test, scope) && leavesBy(/\breturn\b(?!\s+-code\s+error)/) ? 'guarded' : 'maybe');
}
