import type yargsParser from 'yargs-parser';

export const HELP = `Usage: pkish [options] [file [arg ...]]

Runs Tcl scripts written for tcllib's pki package. With no file, it runs piped
input as a script, or opens a prompt at a terminal.

Options:
  -e, --eval script   run the script and print its result
      --check file... report what would fail in the scripts, without running them
  -h, --help          show this text
  -v, --version       show the version

Everything after the file name goes to the script as $argv.
`;

export class UsageError extends Error {}

export interface Invocation {
  readonly check?: boolean;
  readonly help?: boolean;
  readonly version?: boolean;
  readonly eval?: string;

  /** The words after the options, untouched. */
  readonly operands: readonly string[];
}

const SWITCHES = ['check', 'help', 'version'];
const SHORT_NAMES: Readonly<Record<string, string>> = { e: 'eval', h: 'help', v: 'version' };

/** Splits off the leading options. A script may begin with a dash, so each is joined to its `-e`. */
function splitOptions(args: readonly string[]): [options: string[], operands: string[]] {
  const options: string[] = [];
  let index = 0;
  while (index < args.length && /^-./.test(args[index])) {
    const option = args[index++];
    if (option === '--') break;
    if (option !== '-e' && option !== '--eval') options.push(option);
    else if (index < args.length) options.push(`--eval=${args[index++]}\n`);
    else throw new UsageError(`${option} needs a script, as in: pkish -e 'puts hello'`);
  }
  return [options, args.slice(index)];
}

export function parseArguments(args: readonly string[]): Invocation {
  const [options, operands] = splitOptions(args);
  if (options.length === 0) return { operands };
  const parse: typeof yargsParser = require('yargs-parser');
  const { _, ...given } = parse(options, {
    boolean: SWITCHES,
    string: ['eval'],
    alias: SHORT_NAMES,
    configuration: { 'camel-case-expansion': false, 'dot-notation': false },
  });
  const unknown = Object.keys(given).find((name) => ![...SWITCHES, 'eval'].includes(SHORT_NAMES[name] ?? name));
  if (unknown !== undefined) {
    throw new UsageError(`unknown option ${options.find((option) => option.includes(unknown)) ?? unknown}`);
  }
  if (Array.isArray(given.eval)) throw new UsageError('give -e once, and separate commands with ";"');
  if (given.check && operands.length === 0) throw new UsageError('--check needs the scripts to check');
  return { ...given, operands };
}
