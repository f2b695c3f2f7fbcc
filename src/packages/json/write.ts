import type { CommandSpec, NativePackage } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { asBoolean, parseBooleanWord } from '#tcl/values/numbers';
import { flag, str, type Value } from '#tcl/values/value';
import { exportCommands } from '../common/exports';

const NAMESPACE = '::json::write';
const INDENT = '    ';

type Setting = 'indented' | 'aligned';
const variableOf = (setting: Setting): string => `${NAMESPACE}::${setting}`;

/** Beyond what JSON demands, DEL and the C1 controls are escaped too. */
export function quoteJson(text: Value): string {
  return JSON.stringify(str(text)).replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

/** `words` are names and values in turn, and `format` makes JSON of a value. */
function writeObject(words: readonly Value[], format: (value: Value) => string, interp: Interp): string {
  const members: [name: string, value: string][] = [];
  for (let at = 0; at < words.length; at += 2) members.push([quoteJson(words[at]), format(words[at + 1] ?? '')]);
  const isOn = (setting: Setting): boolean => asBoolean(interp.getVar(variableOf(setting)));
  if (members.length === 0 || !isOn('indented')) return `{${members.map((member) => member.join(':')).join(',')}}`;
  const width = isOn('aligned') ? members.reduce((widest, [name]) => Math.max(widest, name.length), 0) : 0;
  const lines = members.map(([name, value]) => `\n${name.padEnd(width)} : ${value}`).join(',');
  return `{${lines.replaceAll('\n', `\n${INDENT}`)}\n}`;
}

/** Alignment needs indentation, so turning a setting to `spreads` turns the other one with it. */
function setting(name: Setting, other: Setting, spreads: boolean, summary: string): CommandSpec {
  return {
    name,
    usage: '?bool?',
    summary,
    example: `::json::write ${name} false`,
    run([value], interp) {
      if (value === undefined) return interp.getVar(variableOf(name));
      const text = str(value);
      const isOn = /^[01]$/.test(text) ? text === '1' : parseBooleanWord(text);
      if (isOn === undefined) throw new TclError(`Expected boolean, got "${text}"`);
      if (isOn === spreads) interp.setVar(variableOf(other), flag(spreads));
      return interp.setVar(variableOf(name), value);
    },
  };
}

const subcommands: readonly CommandSpec[] = [
  {
    name: 'string',
    usage: 's',
    summary: 'Writes a JSON string.',
    example: '::json::write string {say "yes"}',
    run: ([text]) => quoteJson(text),
  },
  {
    name: 'array',
    usage: '?arg ...?',
    summary: 'Writes an array of JSON values.',
    example: '::json::write array 1 true [::json::write string a]',
    run: (items) => `[${items.map(str).join(',')}]`,
  },
  {
    name: 'array-strings',
    usage: '?arg ...?',
    summary: 'Writes an array of strings.',
    example: '::json::write array-strings a b',
    run: (items) => `[${items.map(quoteJson).join(',')}]`,
  },
  {
    name: 'object',
    usage: '?key value ...?',
    summary: 'Writes an object whose values are JSON.',
    example: '::json::write object port 443 host [::json::write string example.com]',
    run(words, interp) {
      if (words.length % 2 !== 0) throw new TclError('wrong # args, expected an even number of arguments');
      return writeObject(words, str, interp);
    },
  },
  {
    name: 'object-strings',
    usage: '?key value ...?',
    summary: 'Writes an object whose values are strings.',
    example: '::json::write object-strings host example.com',
    run: (words, interp) => writeObject(words, quoteJson, interp),
  },
  setting('indented', 'aligned', false, 'Gives or sets whether each member of an object has a line of its own.'),
  setting('aligned', 'indented', true, "Gives or sets whether an object's values start in one column."),
];

export const jsonWrite: NativePackage = {
  commands: [{ name: NAMESPACE, summary: 'Writes JSON text.', subcommands }],
  setup(interp) {
    exportCommands(interp, NAMESPACE, subcommands.map(({ name }) => name).join(' '));
    interp.setVar(variableOf('indented'), 1);
    interp.setVar(variableOf('aligned'), 1);
  },
};
