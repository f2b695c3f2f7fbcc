import type yargsParser from 'yargs-parser';

export const HELP = `Usage: pkish [options] [file [arg ...]]

Runs Tcl scripts written for tcllib's pki package. With no file, it runs piped
input as a script, or opens a prompt at a terminal. A file of keys or
certificates is inspected.

Options:
  -e, --eval script      run the script and print its result
  -i, --interactive      open the prompt after running the file
      --inspect place... describe the keys, certificates, requests and CRLs in
                         files, folders, standard input ("-") and servers
                         (tls://host:port, smtp://host ...)
      --expires days place...
                         list the certificates there that end within that time;
                         exit 3 if any does, and 1 if one could not be read
      --json             with --inspect or --expires, write JSON
      --check file...    report what would fail in scripts, without running them
      --no-color         use no colours, as when NO_COLOR is set
  -h, --help             show this text
  -v, --version          show the version

Everything after a script's name goes to the script as $argv.
For the commands, run: pkish -e help
`;

export class UsageError extends Error {}

export interface Invocation {
  readonly check?: boolean;
  readonly color?: boolean;
  readonly help?: boolean;
  readonly inspect?: boolean;
  readonly interactive?: boolean;
  readonly json?: boolean;
  readonly version?: boolean;
  readonly eval?: string;
  readonly expires?: number;

  /** The words after the options, untouched. */
  readonly operands: readonly string[];
}

const SWITCHES = ['check', 'color', 'help', 'inspect', 'interactive', 'json', 'version'];
const SHORT_NAMES: Readonly<Record<string, string>> = { e: 'eval', h: 'help', i: 'interactive', v: 'version' };

/**
 * Splits off the options: the leading ones, or all after `--inspect` or `--expires`, where no script could want them.
 * A script may begin with a dash, so each is joined to its `-e`.
 */
function splitOptions(args: readonly string[]): [options: string[], operands: string[]] {
  const options: string[] = [];
  const files: string[] = [];
  let index = 0;
  while (
    index < args.length &&
    (/^-./.test(args[index]) || options.some((option) => /^--(?:inspect|expires)/.test(option)))
  ) {
    const option = args[index++];
    if (option === '--') break;
    if (!/^-./.test(option)) files.push(option);
    else if (option === '--expires') options.push(`--expires=${args[index++] ?? ''}`);
    else if (option !== '-e' && option !== '--eval') options.push(option);
    else if (index < args.length) options.push(`--eval=${args[index++]}\n`);
    else throw new UsageError(`${option} needs a script, as in: pkish -e 'puts hello'`);
  }
  return [options, [...files, ...args.slice(index)]];
}

function checkCombination({ check, inspect, interactive, json, eval: script, operands }: Invocation): void {
  if (Array.isArray(script)) throw new UsageError('give -e once, and separate commands with ";"');
  if ([check, inspect, interactive, script].filter(Boolean).length > 1) {
    throw new UsageError('give only one of -e, -i, --check, and --inspect or --expires');
  }
  if (check && operands.length === 0) throw new UsageError('--check needs the scripts to check');
  if (inspect && operands.length === 0)
    throw new UsageError('give files, folders or URLs to read, or "-" for standard input');
  if (json && !inspect) throw new UsageError('--json goes with --inspect or --expires');
}

function asDays(text: unknown): number {
  if (typeof text === 'string' && /^\d+(?:\.\d+)?$/.test(text)) return Number(text);
  throw new UsageError('--expires needs one number of days, as in: pkish --expires 30 /etc/ssl/private');
}

export function parseArguments(args: readonly string[]): Invocation {
  const [options, operands] = splitOptions(args);
  if (options.length === 0) return { operands };
  const parse: typeof yargsParser = require('yargs-parser');
  const { _, expires, ...given } = parse(options, {
    boolean: SWITCHES,
    string: ['eval', 'expires'],
    alias: SHORT_NAMES,
    configuration: { 'camel-case-expansion': false, 'dot-notation': false },
  });
  const unknown = Object.keys(given).find((name) => ![...SWITCHES, 'eval'].includes(SHORT_NAMES[name] ?? name));
  if (unknown !== undefined) {
    throw new UsageError(`unknown option ${options.find((option) => option.includes(unknown)) ?? unknown}`);
  }
  const invocation: Invocation = {
    ...given,
    operands,
    ...(expires !== undefined && { expires: asDays(expires), inspect: true }),
  };
  checkCombination(invocation);
  return invocation;
}
