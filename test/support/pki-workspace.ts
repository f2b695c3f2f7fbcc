import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pkish, run, scratchFolder, tclsh } from './run';

/** Every script starts with this. `slurp` and `spill` read and write bytes. */
const PRELUDE = `
  package require pki
  fconfigure stdout -encoding utf-8
  proc slurp {path} { set f [open $path rb]; set data [read $f]; close $f; return $data }
  proc spill {path data} { set f [open $path wb]; puts -nonewline $f $data; close $f }
`;

/** A folder in which pkish, tclsh and openssl exchange files. Each method fails if its program does. */
export class Workspace {
  private readonly folder = scratchFolder();

  read(name: string): Buffer {
    return readFileSync(join(this.folder, name));
  }

  write(name: string, data: string | Buffer): void {
    writeFileSync(join(this.folder, name), data);
  }

  pkish(script: string): string {
    this.write('script.tcl', PRELUDE + script);
    return outputOf(pkish(['script.tcl'], { cwd: this.folder }));
  }

  tclsh(script: string): string {
    this.write('script.tcl', PRELUDE + script);
    return outputOf(tclsh(['script.tcl'], { cwd: this.folder }));
  }

  /** `words` is split at spaces; `more` is passed as it is. */
  openssl(words: string, ...more: string[]): string {
    return this.program(`openssl ${words}`, ...more);
  }

  program(words: string, ...more: string[]): string {
    return outputOf(run([...words.split(' '), ...more], { cwd: this.folder }));
  }
}

function outputOf({ status, stdout, stderr }: ReturnType<typeof run>): string {
  assert.equal(status, 0, `${stderr}`);
  return `${stdout}`.trimEnd();
}
