/** `pkish file`, where the file may turn out to be no script. */

import { statSync } from 'node:fs';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { orUndefined } from '#tcl/io/posix-error';
import { decodeScript, readScriptBytes, sourceFile } from '#tcl/loader/script-file';
import { asBoolean } from '#tcl/values/numbers';
import { atTopLevel } from '../session/top-level';

/** What people type from the habit of other tools. */
const SUBCOMMAND_CURES: Readonly<Record<string, (rest: string) => string>> = {
  check: (rest) => `--check ${rest || 'script'}`,
  expires: (rest) => `--expires ${rest || 'days file'}`,
  help: (rest) => (rest ? `-e 'help ${rest}'` : '--help'),
  inspect: (rest) => `--inspect ${rest || 'file'}`,
  version: () => '--version',
};

function cureFor([name, ...rest]: readonly string[]): string | undefined {
  if (name.includes('://')) return '--inspect URL';
  if (orUndefined(() => statSync(name))?.isDirectory()) return `--inspect ${name}`;
  return Object.hasOwn(SUBCOMMAND_CURES, name) ? SUBCOMMAND_CURES[name](rest.join(' ')) : undefined;
}

function readWithAdvice(operands: readonly string[]): Buffer {
  try {
    return readScriptBytes(operands[0]);
  } catch (error) {
    const cure = cureFor(operands);
    if (!cure || !(error instanceof TclError)) throw error;
    throw new TclError(`${error.message}\nDid you mean: pkish ${cure}`);
  }
}

/** Undefined if there is none, or if it is computed. */
function firstCommandName(text: string): string | undefined {
  for (const [line] of text.matchAll(/[^\s;].*/g)) if (line[0] !== '#') return /^(?![$[])[^\s;]+/.exec(line)?.[0];
  return undefined;
}

/** A file that starts with a command is a script, whatever else it holds. Nothing of any other file is evaluated. */
function holdsObjects(interp: Interp, text: string, bytes: Buffer): boolean {
  const name = firstCommandName(text)?.replace(/^\{(\S+)\}$|^"(\S+)"$/, '$1$2');
  if (name === undefined || interp.globalNamespace.findCommand(name)) return false;
  const { isInspectable }: typeof import('#packages/pki/inspect/sources') = require('#packages/pki/inspect/sources');
  return isInspectable(bytes.toString('latin1')) && !asBoolean(interp.invoke(['::auto_load', name]));
}

/** Runs the script. A file of keys or certificates is not run: its contents are returned. */
export function runUnlessObjects(interp: Interp, operands: readonly string[]): string | undefined {
  const bytes = readWithAdvice(operands);
  const text = decodeScript(bytes);
  if (holdsObjects(interp, text, bytes)) return bytes.toString('latin1');
  atTopLevel(interp, () => sourceFile(interp, operands[0], 'top', text));
  return undefined;
}
