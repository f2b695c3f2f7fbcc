/** Reads the format string of `scan`. */

import { CLASS_MEMBERS } from '#tcl/regexp/character-classes';
import { checkListLength } from '#tcl/values/limits';
import { TextCache } from '#tcl/values/text-cache';
import { formatError, mixedSpecifiers, positionOutOfRange } from './format-fields';

export interface Conversion {
  readonly type: string;
  readonly width: number;
  readonly isBig: boolean;

  /** Which result it gives; undefined for `%*`. */
  readonly target: number | undefined;

  /** For `%[...]` and `%s`, a sticky pattern of the characters that it takes. */
  readonly members: RegExp | undefined;
}

/** A string is a character to match, or white space to skip. */
export type Directive = Conversion | string;

export interface Plan {
  readonly directives: readonly Directive[];
  readonly variableCount: number;
  readonly resultCount: number;
}

const DIRECTIVE = /%%|%(?:(\*)|(\d+)\$)?(\d*)(ll|[lLh]?)(?:\[(\^?)(?:(\]?[^\]]*)(\]?))|(.?))|./gsu;
const plans = new TextCache<Plan>(1 << 17);

export function planOf(format: string, variableCount: number): Plan {
  const known = plans.get(format);
  return known?.variableCount === variableCount ? known : plans.set(format, parsePlan(format, variableCount));
}

function parsePlan(format: string, variableCount: number): Plan {
  const directives: Directive[] = [];
  const targets: number[] = [];
  let isPositional: boolean | undefined;
  for (const [whole, star, position, width, size, caret, set, close, letter] of format.matchAll(DIRECTIVE)) {
    if (size === undefined) {
      directives.push(whole === '%%' ? '%' : whole);
      continue;
    }
    const target = star ? undefined : position ? Number(position) - 1 : targets.length;
    if (target !== undefined) {
      isPositional ??= position !== undefined;
      if (isPositional !== (position !== undefined)) throw mixedSpecifiers();
      checkTarget(target, isPositional, variableCount);
      targets.push(target);
    }
    const type = letter ?? '[';
    checkConversion(type, width, size);
    if (close === '') throw formatError('unmatched [ in format string', 'BRACKET');
    const members = type === 's' ? `^${CLASS_MEMBERS.space}` : type === '[' ? caret + setMembers(set) : undefined;
    directives.push({
      type,
      width: Number(width),
      isBig: size === 'll',
      target,
      members: members === undefined ? undefined : new RegExp(`[${members}]+`, 'uy'),
    });
  }
  if (new Set(targets).size < targets.length) {
    throw formatError('variable is assigned by multiple "%n$" conversion specifiers', 'POLYASSIGNED');
  }
  if (targets.length < variableCount) {
    throw formatError('variable is not assigned by any conversion specifiers', 'UNASSIGNED');
  }
  return { directives, variableCount, resultCount: targets.reduce((count, target) => Math.max(count, target + 1), 0) };
}

function checkTarget(target: number, isPositional: boolean, variableCount: number): void {
  checkListLength(target);
  if (target >= 0 && (variableCount === 0 || target < variableCount)) return;
  if (isPositional) throw positionOutOfRange();
  throw formatError('different numbers of variable names and field specifiers', 'FIELDVARMISMATCH');
}

function checkConversion(type: string, width: string, size: string): void {
  if (type === '' || !'cns[deEfgGioxXbu'.includes(type)) {
    throw formatError(`bad scan conversion character "${type || '\0'}"`, 'BADTYPE');
  }
  if (type === 'c' && width !== '') throw formatError('field width may not be specified in %c conversion', 'BADWIDTH');
  if ('cns['.includes(type) && size !== '' && size !== 'h') {
    throw formatError(`field size modifier may not be specified in %${type} conversion`, 'BADSIZE');
  }
  if (type === 'u' && size === 'll') throw formatError('unsigned bignum scans are invalid', 'BADUNSIGNED');
}

/** The members of `%[...]`, as those of a JavaScript class. A range may run either way. */
function setMembers(set: string): string {
  return set.replace(/(.)(?:-(.))?/gsu, (_, from: string, to: string = from) =>
    [from, to]
      .map((character) => character.codePointAt(0) as number)
      .sort((a, b) => a - b)
      .map((code) => `\\u{${code.toString(16)}}`)
      .join('-'),
  );
}
