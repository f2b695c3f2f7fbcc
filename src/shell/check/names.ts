/** Names of commands and namespaces that a script spells only in part, such as `get_$field`. */

import type { Part, Word } from '#tcl/syntax/tree';
import { globMatch } from '#tcl/values/glob-match';

/** Stands for whatever a substitution gives. */
export const GAP = '\0';

/** A word as far as it can be told without its variables, which may differ each time that it runs. */
export function spell(word: Word | undefined, namespace: string): string {
  const spellPart = (part: Part): string => {
    if (typeof part === 'string') return part;
    return part.kind === 'script' && /^(?:::)?namespace current$/.test(part.source) ? namespace || '::' : GAP;
  };
  return word === undefined || word.expands ? GAP : word.parts.map(spellPart).join('');
}

/** The full form of a name that is used in a namespace. One that starts with a gap may already be full. */
export function qualify(name: string, namespace: string): string {
  const full = name.startsWith('::') || name.startsWith(GAP) ? name : `${namespace}::${name}`;
  return full.replace(/::+/g, '::');
}

export function qualifyNamespace(name: string, namespace: string): string {
  return qualify(name, namespace).replace(/::$/, '');
}

export function couldBe(partialName: string, name: string): boolean {
  return globMatch(partialName.replace(/[*?[\\]/g, '\\$&').replaceAll(GAP, '*'), name);
}

/** Nothing that sets the name apart is known. */
export function isWhollyComputed(name: string): boolean {
  return name.includes(GAP) && !/\w/.test(name);
}
