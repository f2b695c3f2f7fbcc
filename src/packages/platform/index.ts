/** The `platform` package: names for the system that a script runs on. */

import type { CommandSpec, NativePackage } from '#tcl/declaration';
import type { Interp } from '#tcl/interp';
import { list } from '#tcl/values/list';
import { str } from '#tcl/values/value';
import { compatiblePlatforms } from './patterns';

const SYSTEMS: Readonly<Record<string, string>> = { darwin: 'macosx', sunos: 'solaris', windows: 'win32' };

function processorName(machine: string, isWide: boolean): string {
  if (/^(?:intel|ia32|i\d86)/.test(machine)) return 'ix86';
  if (machine === 'x86_64') return isWide ? machine : 'ix86';
  if (machine.startsWith('sun4')) return isWide ? 'sparc64' : 'sparc';
  if (machine.startsWith('arm')) return 'arm';
  return machine.replace(/[- ]/g, '_');
}

/** Read from `tcl_platform`, so that a script that changes it can ask about another system. */
function describe(interp: Interp): { system: string; processor: string } {
  const fact = (name: string): string => str(interp.getVar(`::tcl_platform(${name})`));
  const os = fact('os').toLowerCase().split(/[ _]/)[0];
  const processor = processorName(fact('machine'), fact('wordSize') === '8');
  return { system: SYSTEMS[os] ?? os, processor: os === 'windows' && processor === 'amd64' ? 'x86_64' : processor };
}

/** What programs built for a system depend on: the C library of Linux, or the release of macOS or Solaris. */
function versionOf(system: string, interp: Interp): string {
  const [major, minor] = str(interp.getVar('::tcl_platform(osVersion)')).split('.').map(Number);
  if (system === 'solaris') return `2.${minor}`;
  // Darwin 19 is macOS 10.15, and Darwin 20 is macOS 11.
  if (system === 'macosx') return major < 20 ? `10.${major - 4}` : `${major - 9}.${Math.max(0, minor - 1)}`;
  if (system !== 'linux') return '';
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  return header.glibcVersionRuntime ? `-glibc${header.glibcVersionRuntime}` : '-unknown';
}

const commands: readonly CommandSpec[] = [
  {
    name: '::platform::generic',
    usage: '',
    summary: 'Names the system and processor, such as linux-x86_64.',
    run(_, interp) {
      const { system, processor } = describe(interp);
      return `${system}-${processor}`;
    },
  },
  {
    name: '::platform::identify',
    usage: '',
    summary: 'Names the system with its version, and the processor, such as linux-glibc2.36-x86_64.',
    run(_, interp) {
      const { system, processor } = describe(interp);
      return `${system}${versionOf(system, interp)}-${processor}`;
    },
  },
  {
    name: '::platform::patterns',
    usage: 'id',
    summary: 'Lists the platforms whose programs run on the given one, best first.',
    example: '::platform::patterns linux-glibc2.3-x86_64',
    run: ([id]) => list([...new Set([str(id), ...compatiblePlatforms(str(id)), 'tcl'])]),
  },
];

export const platform: NativePackage = { commands };
