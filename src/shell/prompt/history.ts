/**
 * The history file has one JSON object a line, such as `{"v":1,"text":"set x 1"}`. It is only ever
 * appended to, one write an entry, so sessions can share it. Lines that cannot be read are passed over.
 */

import { closeSync, fchmodSync, fstatSync, mkdirSync, openSync, readSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { attempt, orUndefined } from '#tcl/io/posix-error';

const FORMAT_VERSION = 1;

/** How much of the end of the file is recalled. */
const RECALLED_BYTES = 1 << 21;

function withFile<T>(path: string, flags: string, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, flags, 0o600);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function readEnd(descriptor: number, length: number): string {
  const { size } = fstatSync(descriptor);
  const bytes = Buffer.alloc(Math.min(size, length));
  return bytes.toString('utf8', 0, readSync(descriptor, bytes, 0, bytes.length, size - bytes.length));
}

function parseRecord(line: string): string[] {
  try {
    const { v, text } = JSON.parse(line);
    return v === FORMAT_VERSION && typeof text === 'string' ? [text] : [];
  } catch {
    return [];
  }
}

function append(descriptor: number, text: string): void {
  const status = fstatSync(descriptor);
  if (status.isFile() && (status.mode & 0o077) !== 0) fchmodSync(descriptor, 0o600);
  // A write that was cut short must not spoil this one too.
  const separator = /[^\n]/.test(readEnd(descriptor, 1)) ? '\n' : '';
  writeSync(descriptor, `${separator}${JSON.stringify({ v: FORMAT_VERSION, text })}\n`);
}

export class History {
  /** Oldest first. */
  readonly entries: string[];
  private isWritable = true;

  constructor(private readonly path: string) {
    const stored = orUndefined(() => withFile(path, 'r', (descriptor) => readEnd(descriptor, RECALLED_BYTES)));
    this.entries = stored?.split('\n').flatMap(parseRecord) ?? [];
  }

  /** A secret entry can be recalled until the session ends. If the file cannot be written, this fails once. */
  add(text: string, isSecret: boolean): void {
    if (text === this.entries.at(-1)) return;
    this.entries.push(text);
    if (isSecret || !this.isWritable) return;
    this.isWritable = false;
    attempt(`history will not be saved in "${this.path}"`, () => {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      withFile(this.path, 'a+', (descriptor) => append(descriptor, text));
    });
    this.isWritable = true;
  }
}
