import { constants, openSync } from 'node:fs';
import type { ReadStream } from 'node:tty';
import { orUndefined } from '#tcl/io/posix-error';

export interface OpenTerminal {
  /** Does not block. */
  readonly descriptor: number;
  readonly stream: ReadStream;
}

export function isTerminal(descriptor: number): boolean {
  return process.getBuiltinModule('node:tty').isatty(descriptor);
}

/** The user's terminal, opened anew: `process.stdin` would stop descriptor 0 from blocking, for child programs too. */
export function openTerminal(): OpenTerminal | undefined {
  for (const path of isTerminal(0) ? ['/dev/fd/0', '/dev/tty'] : ['/dev/tty']) {
    const descriptor = orUndefined(() => openSync(path, constants.O_RDWR | constants.O_NONBLOCK | constants.O_NOCTTY));
    if (descriptor === undefined) continue;
    return { descriptor, stream: new (process.getBuiltinModule('node:tty').ReadStream)(descriptor) };
  }
  return undefined;
}
