/** The commands that give a variable a name in another scope. */

import type { Js } from '#tcl/compiler/code';
import type { Emitter } from '#tcl/compiler/emitter';
import type { Operand } from '#tcl/compiler/operand';
import { siteFor } from '#tcl/compiler/variable-code';
import type { CommandSpec } from '#tcl/declaration';
import type { Interp } from '#tcl/interp';
import { tailOf } from '#tcl/runtime/namespace';
import { str, type Value } from '#tcl/values/value';
import type { Frame } from '#tcl/variables/frame';
import { badLevel, frameAtLevel, linkVariable, looksLikeLevel, targetOf } from '#tcl/variables/links';
import { splitName, variableError } from '#tcl/variables/lookup';
import type { VariableSite } from '#tcl/variables/site';
import { ABSENT } from '#tcl/variables/variable';

function upvar(args: readonly Value[], interp: Interp): Value {
  const hasLevel = args.length % 2 === 1;
  if (hasLevel && !looksLikeLevel(args[0])) throw badLevel(interp.frame.level > 0 ? args[0] : 1);
  const source = frameAtLevel(interp.frame, hasLevel ? args[0] : 1);
  for (let index = hasLevel ? 1 : 0; index < args.length; index += 2) {
    linkVariable(interp.frame, str(args[index + 1]), targetOf(source, str(args[index]), 'access'));
  }
  return '';
}

function global(names: readonly Value[], { frame, globalFrame }: Interp): Value {
  if (frame.layout === undefined) return '';
  for (const name of names) linkVariable(frame, tailOf(str(name)), targetOf(globalFrame, str(name), 'access'));
  return '';
}

function declare(args: readonly Value[], interp: Interp): Value {
  const { frame } = interp;
  for (let index = 0; index < args.length; index += 2) {
    const name = str(args[index]);
    if (splitName(name)[1] !== undefined) {
      throw variableError('define', name, undefined, 'name refers to an element in an array', [
        'UPVAR',
        'LOCAL_ELEMENT',
      ]);
    }
    const variable = frame.namespace.ensureVariable(name);
    if (variable === undefined) {
      throw variableError(frame.layout ? 'access' : 'define', name, undefined, "parent namespace doesn't exist");
    }
    variable.isDeclared = true;
    if (frame.layout) linkVariable(frame, tailOf(name), variable);
    if (index + 1 < args.length) interp.setVar(frame.layout ? tailOf(name) : name, args[index + 1]);
  }
  return '';
}

/** Whether a name is written out, and can only be a local scalar or array. */
function isPlainLocal(out: Emitter, { text }: Operand): boolean {
  return out.layout !== undefined && text !== undefined && !/::|\)$/.test(text);
}

function linkUp(frame: Frame, level: Value, other: Value, local: VariableSite, name: string): void {
  const target = targetOf(frameAtLevel(frame, level), str(other), 'access');
  if (!local.link(frame, target)) linkVariable(frame, name, target);
}

function emitUpvar(args: readonly Operand[], out: Emitter): Js | undefined {
  const [level, other, local] = args.length === 2 ? [{ js: '1', text: '1' }, ...args] : args;
  if (args.length > 3 || !looksLikeLevel(level.text ?? '') || !isPlainLocal(out, local)) return undefined;
  const name = local.text as string;
  out.emit(`${out.call(linkUp, 'frame', level.js, other.js, out.constant(siteFor(out, name)), out.constant(name))};`);
  return "''";
}

/** Links a local to a namespace variable that is already there; false if there is more to do. */
function linkShared(frame: Frame, shared: VariableSite, local: VariableSite, mustBeDeclared: boolean): boolean {
  const target = shared.locate(frame);
  return target !== ABSENT && (target.isDeclared || !mustBeDeclared) && local.link(frame, target);
}

function emitShared(names: readonly Operand[], out: Emitter, command: typeof global): Js | undefined {
  if (!names.every((name) => isPlainLocal(out, name))) return undefined;
  const home = command === global ? out.interp.globalNamespace : out.namespace;
  for (const { text = '', js } of names) {
    const sites = [home.qualify(text), text].map((name) => out.constant(siteFor(out, name)));
    const isLinked = out.call(linkShared, 'frame', ...sites, `${command === declare}`);
    out.emit(`if (!${isLinked}) ${out.call(command, `[${js}]`, out.constant(out.interp))};`);
  }
  return "''";
}

export const linkCommands: readonly CommandSpec[] = [
  {
    name: 'upvar',
    usage: '?level? otherVar localVar ?otherVar localVar ...?',
    summary: "Gives local names to a caller's variables.",
    run: upvar,
    inline: emitUpvar,
  },
  {
    name: 'global',
    usage: '?varName ...?',
    summary: 'Makes global variables visible in a proc.',
    run: global,
    inline: (names, out) => emitShared(names, out, global),
  },
  {
    name: 'variable',
    usage: '?name value ...? ?name?',
    summary: 'Declares namespace variables, and makes them visible in a proc.',
    run: declare,
    inline: (args, out) => (args.length === 1 ? emitShared(args, out, declare) : undefined),
  },
];
