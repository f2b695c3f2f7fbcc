import type { CommandSpec } from '../../command';
import { withShortCut } from '../../compiler/integers';
import { variableCode } from '../../compiler/variables';
import { TclError } from '../../errors';
import { add } from '../../expr/arithmetic';
import type { Interp } from '../../interp';
import { tailOf } from '../../namespace';
import { asInteger } from '../../values/numbers';
import { str, type Value } from '../../values/value';
import { badLevel, frameAtLevel, linkVariable, looksLikeLevel, targetOf } from '../../variables/links';
import { splitName, variableError } from '../../variables/lookup';

export function increment(old: Value | undefined, amount: Value): Value {
  if (typeof old === 'number' && typeof amount === 'number') return add(old, amount);
  const start = asInteger(old ?? 0);
  try {
    return add(start, asInteger(amount));
  } catch (error) {
    throw error instanceof TclError ? error.addContext('reading increment') : error;
  }
}

function unset(args: readonly Value[], interp: Interp): Value {
  const mustExist = args[0] !== '-nocomplain';
  let first = mustExist ? 0 : 1;
  if (args[first] === '--') first++;
  for (const name of args.slice(first)) interp.unsetVar(name, mustExist);
  return '';
}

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

export const variableCommands: readonly CommandSpec[] = [
  {
    name: 'set',
    usage: 'varName ?newValue?',
    summary: 'Reads or sets a variable.',
    run: ([name, value], interp) => (value === undefined ? interp.getVar(name) : interp.setVar(name, value)),
    inline: ([name, value], out) => (value ? variableCode(out, name).set(value.js) : variableCode(out, name).get),
  },
  {
    name: 'incr',
    usage: 'varName ?increment?',
    summary: 'Adds to the integer in a variable.',
    run: ([name, amount = 1], interp) => interp.setVar(name, increment(interp.peekVar(name), amount)),
    inline([name, amount], out) {
      const variable = variableCode(out, name);
      const [old, step] = [out.temp(variable.peek), amount ? out.temp(amount.js) : '1'];
      return variable.set(withShortCut('+', old, step, out.call(increment, old, step)));
    },
  },
  {
    name: 'append',
    usage: 'varName ?value ...?',
    summary: 'Adds strings to the end of a variable.',
    run: ([name, ...values], interp) =>
      values.map((value) => interp.appendVar(name, value)).at(-1) ?? interp.getVar(name),
    inline([name, ...values], out) {
      const variable = variableCode(out, name);
      return values.length === 0 ? variable.get : `(${values.map((value) => variable.append(value.js))})`;
    },
  },
  { name: 'unset', usage: '?-nocomplain? ?--? ?name ...?', summary: 'Removes variables.', run: unset },
  {
    name: 'upvar',
    usage: '?level? otherVar localVar ?otherVar localVar ...?',
    summary: "Gives local names to a caller's variables.",
    run: upvar,
  },
  { name: 'global', usage: '?varName ...?', summary: 'Makes global variables visible in a proc.', run: global },
  {
    name: 'variable',
    usage: '?name value ...? ?name?',
    summary: 'Declares namespace variables, and makes them visible in a proc.',
    run: declare,
  },
];
