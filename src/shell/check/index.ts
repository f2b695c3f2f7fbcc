/** `pkish --check`: reads scripts and everything that they load, runs none of it, and reports what would fail. */

import { printable } from '#packages/console/printable';
import type { Interp } from '#tcl/interp';
import { Channels } from '#tcl/io/channels';
import { Judge } from './judge';
import { complaintOf } from './outcome';
import { Program, withLoaded } from './program';
import { linesOf } from './report';

/** Reports on scripts without running them, and gives the exit status. */
export function checkFiles(interp: Interp, files: readonly string[]): number {
  const lines = new Set<string>();
  let status = 0;
  const program = new Program(interp);
  for (const file of files) {
    const failure = complaintOf(() => program.addRoot(file));
    if (failure === undefined) continue;
    lines.add(`${file}: error: ${failure}`);
    status = 1;
  }
  program.loadPackages();
  const judge = new Judge(program);
  const unreported = new Set(program.scripts.filter(({ isLibrary }) => !isLibrary));
  // Each named file is a program, with a count of its own for a missing feature.
  for (const scripts of [...program.roots.map(withLoaded), new Set(unreported)]) {
    const own = [...unreported].filter((script) => scripts.has(script));
    for (const script of own) unreported.delete(script);
    const findings = own.flatMap((script) => judge.findingsOf(script));
    for (const line of linesOf(findings)) lines.add(line);
    if (findings.some(({ severity }) => severity === 'error')) status = 1;
  }
  const stdout = interp.service(Channels).get('stdout');
  for (const line of lines) stdout.write(`${printable(line.replace(/\s*\n\s*/g, ' '))}\n`);
  return status;
}
