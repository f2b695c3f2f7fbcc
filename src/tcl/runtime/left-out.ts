import type { CommandSpec } from '../declaration';
import { unsupported } from '../errors';

/** The parts of Tcl that pkish leaves out, each with what to do instead. */
const CURES = {
  Tk: 'keep the windows in wish, and run the PKI work with "exec pkish"',
  TclOO: 'use namespaces and procs',
  threads: 'run the work in sequence, or in several pkish processes',
  coroutines: 'keep the state in a variable, or pass a callback',
  'safe interpreters and limits': 'it has no sandbox, so run code that you do not trust in a confined process',
  'C extensions': 'use a built-in or pure-Tcl package',
  'listening sockets': 'only client connections can be opened, so run the server in another program',
  'compressing streams': 'read all the data, and give it to zlib gunzip, zlib gzip or their like',
  'counting commands': 'measure with time',
};

export type LeftOutFeature = keyof typeof CURES;

export function refuse(feature: LeftOutFeature): never {
  throw unsupported(feature, CURES[feature]);
}

/** A command that exists only to say that it is not supported. */
export function leftOut(name: string, feature: LeftOutFeature): CommandSpec {
  return { name, usage: '?arg ...?', summary: `Not supported: ${feature}.`, hidden: true, run: () => refuse(feature) };
}

const COMMANDS: readonly [RegExp, LeftOutFeature][] = [
  [/^(?:coroutine|yield|yieldto)$/, 'coroutines'],
  [/^(?:load|unload)$/, 'C extensions'],
  [/^oo::/, 'TclOO'],
  [/^(?:thread|tsv|tpool)::/, 'threads'],
  [/^safe::/, 'safe interpreters and limits'],
  [/^(?:t?tk(?:::|_|$)|(?:wm|winfo|toplevel|button|label|entry|canvas|listbox|pack|grid)$)/, 'Tk'],
];

/** The feature that a missing command belongs to. They stay undefined, so that scripts can test for them. */
export function featureOfCommand(name: string): LeftOutFeature | undefined {
  return COMMANDS.find(([pattern]) => pattern.test(name.replace(/^::/, '')))?.[1];
}

const PACKAGES = new Map<string, LeftOutFeature>([
  ['Tk', 'Tk'],
  ['Ttk', 'Tk'],
  ['TclOO', 'TclOO'],
  ['Thread', 'threads'],
]);

export function featureOfPackage(name: string): LeftOutFeature | undefined {
  return PACKAGES.get(name);
}
