import { arrayOf, borrowing, listOf } from '#tcl/compiler/operand';
import { variableCode } from '#tcl/compiler/variable-code';
import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import { concat } from '#tcl/values/concat';
import { asIndex, toIndex } from '#tcl/values/indices';
import { checkListLength } from '#tcl/values/limits';
import { asList, list, toList } from '#tcl/values/list';
import { asInt } from '#tcl/values/numbers';
import type { Value } from '#tcl/values/value';
import { listDraft } from '#tcl/variables/drafts';
import type { Variable } from '#tcl/variables/variable';
import { direct, prepareDirect } from '../direct';
import { updating } from '../updating';

/** A single index argument may itself be a list of indices. */
function indexPath(args: readonly Value[]): readonly Value[] {
  if (args.length !== 1 || toIndex(args[0], 0) !== undefined) return args;
  return toList(args[0])?.items() ?? args;
}

function elementAt(value: Value, index: Value): Value {
  const isOneIndex = typeof index === 'number' || toIndex(index, 0) !== undefined;
  return isOneIndex ? nestedElementAt(value, index) : indexPath([index]).reduce(nestedElementAt, value);
}

function nestedElementAt(value: Value, index: Value): Value {
  const elements = asList(value);
  const position = asIndex(index, elements.length - 1);
  return position >= 0 && position < elements.length ? elements.at(position) : '';
}

function replaced(value: Value, path: readonly Value[], depth: number, last: number, element: Value): Value {
  if (depth === last) return element;
  const elements = asList(value);
  const position = asIndex(path[depth], elements.length - 1);
  if (position < 0 || position > elements.length) {
    throw new TclError('list index out of range', ['TCL', 'OPERATION', 'LSET', 'BADINDEX']);
  }
  if (position === elements.length) return elements.append(replaced('', path, depth + 1, last, element));
  return elements.with(position, replaced(elements.at(position), path, depth + 1, last, element));
}

function lset(old: Value | undefined, args: readonly Value[]): Value {
  const last = args.length - 1;
  if (last !== 1 || typeof args[0] === 'number') return replaced(old as Value, args, 0, last, args[last]);
  const path = indexPath([args[0]]);
  return replaced(old as Value, path, 0, path.length, args[last]);
}

function setInPlace(variable: Variable, index: Value, value: Value): boolean {
  const draft = listDraft(variable);
  if (draft === undefined || typeof index !== 'number' || index < 0 || index > draft.length) return false;
  draft.setInPlace(index, value);
  return true;
}

function setNestedInPlace(variable: Variable, args: readonly Value[]): boolean {
  const [draft, index, last] = [listDraft(variable), args[0], args.length - 1];
  if (draft === undefined || typeof index !== 'number' || index < 0 || index >= draft.length) return false;
  draft.setInPlace(index, replaced(draft.at(index), args, 1, last, args[last]));
  return true;
}

function appendInPlace(variable: Variable, value: Value): boolean {
  const draft = listDraft(variable);
  draft?.setInPlace(draft.length, value);
  return draft !== undefined;
}

function lengthOf(value: Value): Value {
  return asList(value).length;
}

function lrange(value: Value, first: Value, last: Value): Value {
  const elements = asList(value);
  const start = Math.max(asIndex(first, elements.length - 1), 0);
  const end = clamp(asIndex(last, elements.length - 1) + 1, elements.length);
  return elements.range(start, end);
}

export function lappend(old: Value | undefined, values: readonly Value[]): Value {
  let elements = asList(old ?? '');
  if (values.length === 0) return old ?? '';
  for (let index = 0; index < values.length; index++) elements = elements.append(values[index]);
  return elements;
}

function clamp(position: number, length: number): number {
  return Math.max(0, Math.min(position, length));
}

/** The list with the elements from `start` up to `end` replaced. */
function spliced(value: Value, start: number, end: number, inserted: readonly Value[]): Value {
  const elements = asList(value);
  if (start === elements.length) return lappend(elements, inserted);
  if (end === start + 1 && inserted.length === 1) return elements.with(start, inserted[0]);
  if (end === 0 && inserted.length === 1) return elements.prepend(inserted[0]);
  if (inserted.length === 0 && end >= elements.length) return elements.range(0, start);
  if (inserted.length === 0 && start === 0) return elements.range(end, elements.length);
  checkListLength(elements.length + inserted.length);
  return list(elements.slice(0, start).concat(inserted, elements.slice(end)));
}

function lrepeat([countValue, ...values]: readonly Value[]): Value {
  const count = asInt(countValue);
  if (count < 0)
    throw new TclError(`bad count "${count}": must be integer >= 0`, ['TCL', 'OPERATION', 'LREPEAT', 'NEGARG']);
  const total = count * values.length;
  checkListLength(total);
  const elements = new Array<Value>(total);
  for (let index = 0; index < total; index++) elements[index] = values[index % values.length];
  return list(elements);
}

export const listCommands: readonly CommandSpec[] = [
  { name: 'list', usage: '?arg ...?', summary: 'Makes a list of its arguments.', run: list },
  { name: 'concat', usage: '?arg ...?', summary: 'Joins lists into one.', run: concat },
  {
    name: 'llength',
    usage: 'list',
    summary: 'Returns the number of elements.',
    run: (args) => lengthOf(args[0]),
    prepare: (args) => prepareDirect(lengthOf, args),
    inline: ([value], out) => borrowing(value, out.call(lengthOf, value.js)),
  },
  {
    name: 'lindex',
    usage: 'list ?index ...?',
    summary: 'Returns an element; further indices reach into nested lists.',
    run: (args) => (args.length === 2 ? elementAt(args[0], args[1]) : args.reduce(nestedElementAt)),
    prepare: (args) => (args.length === 2 ? prepareDirect(elementAt, args) : undefined),
    inline([value, ...path], out) {
      const step = path.length === 1 ? elementAt : nestedElementAt;
      const element = path.reduce((js, index) => out.call(step, js, index.js), value.js);
      return borrowing(value, element);
    },
  },
  {
    name: 'lrange',
    usage: 'list first last',
    summary: 'Returns the elements from first to last.',
    ...direct(lrange),
  },
  {
    name: 'lappend',
    usage: 'varName ?value ...?',
    summary: 'Adds elements to the list in a variable.',
    ...updating(lappend, {
      inPlace: (out, variable, values) => values.map(({ js }) => out.call(appendInPlace, variable, js)).join(' && '),
    }),
  },
  {
    name: 'lset',
    usage: 'listVar ?index? ?index ...? value',
    summary: 'Replaces an element of the list in a variable.',
    ...updating(lset, {
      mustExist: true,
      inPlace(out, variable, args) {
        if (args.length === 2) return out.call(setInPlace, variable, args[0].js, args[1].js);
        return args.length > 2 ? out.call(setNestedInPlace, variable, arrayOf(args)) : undefined;
      },
    }),
  },
  {
    name: 'linsert',
    usage: 'list index ?element ...?',
    summary: 'Returns a list with elements inserted before an index.',
    run([value, index, ...inserted]) {
      const { length } = asList(value);
      const position = clamp(asIndex(index, length), length);
      return spliced(value, position, position, inserted);
    },
  },
  {
    name: 'lreplace',
    usage: 'list first last ?element ...?',
    summary: 'Returns a list with the elements from first to last replaced.',
    run([value, first, last, ...inserted]) {
      const { length } = asList(value);
      const start = clamp(asIndex(first, length - 1), length);
      return spliced(value, start, Math.max(start, asIndex(last, length - 1) + 1), inserted);
    },
  },
  { name: 'lrepeat', usage: 'count ?value ...?', summary: 'Makes a list by repeating values.', run: lrepeat },
  {
    name: 'lreverse',
    usage: 'list',
    summary: 'Returns a list in reverse order.',
    run: ([value]) => list(asList(value).slice().reverse()),
  },
  {
    name: 'lassign',
    usage: 'list ?varName ...?',
    summary: 'Sets variables to the leading elements, and returns the rest.',
    run([value, ...names], interp) {
      const elements = asList(value);
      for (const [index, name] of names.entries()) interp.setVar(name, nestedElementAt(elements, index));
      return elements.range(names.length, elements.length);
    },
    inline([value, ...names], out, isResultUsed) {
      const elements = out.temp(listOf(out, value));
      for (const [index, name] of names.entries()) {
        out.emit(`${variableCode(out, name).set(out.call(nestedElementAt, elements, `${index}`))};`);
      }
      return isResultUsed ? `${elements}.range(${names.length}, ${elements}.length)` : "''";
    },
  },
];
