import { fstatSync, writeSync } from 'node:fs';
import { inContext } from '../tcl/completion';
import { ExitRequest, TclError } from '../tcl/errors';
import type { Interp } from '../tcl/interp';
import { Channels } from '../tcl/io/channels';
import { sourceFile } from '../tcl/script-file';
import { str } from '../tcl/values/value';
import { HELP, type Invocation, parseArguments, UsageError } from './arguments';
import { runPipedScript } from './piped-script';
import { runRepl } from './repl';
import { startInterp, VERSION } from './session';
import { atTopLevel, runText } from './top-level';

function stdinIsTerminal(): boolean {
  return fstatSync(0).isCharacterDevice() && process.getBuiltinModule('node:tty').isatty(0);
}

function evaluateAndPrint(interp: Interp, script: string): void {
  let result: string;
  try {
    result = str(runText(interp, script));
  } catch (thrown) {
    throw inContext(thrown, '"-e" script');
  }
  if (result !== '') interp.service(Channels).get('stdout').write(`${result}\n`);
}

function perform(interp: Interp, invocation: Invocation): void {
  const [file] = invocation.operands;
  if (invocation.help) interp.service(Channels).get('stdout').write(HELP);
  else if (invocation.version) interp.service(Channels).get('stdout').write(`${VERSION}\n`);
  else if (invocation.check) throw new ExitRequest(require('./check/index').checkFiles(interp, invocation.operands));
  else if (invocation.eval !== undefined) evaluateAndPrint(interp, invocation.eval);
  else if (file !== undefined && file !== '-') atTopLevel(interp, () => sourceFile(interp, file, 'top'));
  else if (file === undefined && stdinIsTerminal()) runRepl(interp);
  else atTopLevel(interp, () => runPipedScript(interp));
}

/** The exit status of some work, after reporting its error if it has one. */
function statusOf(interp: Interp, work: () => void): number {
  try {
    work();
    return 0;
  } catch (thrown) {
    if (thrown instanceof ExitRequest) return thrown.status;
    if (!(thrown instanceof TclError)) throw thrown;
    report(interp, thrown);
    return 1;
  }
}

function report(interp: Interp, error: TclError): void {
  try {
    interp.service(Channels).find('stderr')?.write(`${error.errorInfo}\n`);
  } catch {
    // With no way to write, the exit status is all that is left.
  }
}

/** Runs the command line, and gives the exit status. */
export function main(args: readonly string[], executable: string): number {
  let invocation: Invocation;
  try {
    invocation = parseArguments(args);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    writeSync(2, `pkish: ${error.message}\nTry "pkish --help".\n`);
    return 2;
  }
  const { operands } = invocation;
  const [scriptName = executable, ...scriptArgs] = invocation.eval === undefined ? operands : [executable, ...operands];
  const interp = startInterp({ executable }, scriptName, scriptArgs);
  const status = statusOf(interp, () => perform(interp, invocation));
  const closingStatus = statusOf(interp, () => interp.close());
  return status || closingStatus;
}
