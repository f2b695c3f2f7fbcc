import type { Value } from '#tcl/values/value';
import type { Ending } from './children';

const SIGNAL_MEANINGS: Readonly<Record<string, string>> = {
  SIGABRT: 'SIGABRT',
  SIGALRM: 'alarm clock',
  SIGBUS: 'bus error',
  SIGFPE: 'floating-point exception',
  SIGHUP: 'hangup',
  SIGILL: 'illegal instruction',
  SIGINT: 'interrupt',
  SIGIO: 'input/output possible on file',
  SIGKILL: 'kill signal',
  SIGPIPE: 'write on pipe with no readers',
  SIGPROF: 'profiling alarm',
  SIGPWR: 'power-fail restart',
  SIGQUIT: 'quit signal',
  SIGSEGV: 'segmentation violation',
  SIGSYS: 'bad argument to system call',
  SIGTERM: 'software termination signal',
  SIGTRAP: 'trace trap',
  SIGUSR1: 'user-defined signal 1',
  SIGUSR2: 'user-defined signal 2',
  SIGVTALRM: 'virtual time alarm',
  SIGXCPU: 'exceeded CPU time limit',
  SIGXFSZ: 'exceeded file size limit',
};

export interface Failure {
  readonly message: string;
  readonly errorCode: readonly Value[] | Value;
}

/** To Tcl, a pipeline has failed if any of its commands did, or if any wrote to standard error. */
export function failureOf(endings: readonly Ending[], errorText: string): Failure | undefined {
  const last = endings.findLast(({ status }) => status !== 0);
  if (last === undefined) return errorText === '' ? undefined : { message: errorText, errorCode: 'NONE' };
  const meaning = SIGNAL_MEANINGS[last.signal ?? ''] ?? 'unknown signal';
  const hasExited = endings.some(({ status }) => status !== 0 && status !== null);
  return {
    message: errorText || (hasExited ? 'child process exited abnormally' : `child killed: ${meaning}\n`),
    errorCode:
      last.status === null
        ? ['CHILDKILLED', last.pid, last.signal ?? 'unknown signal', meaning]
        : ['CHILDSTATUS', last.pid, last.status],
  };
}

export function withoutLastNewline(text: string): string {
  return text.endsWith('\n') ? text.slice(0, -1) : text;
}
