import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Interp } from '../interp';
import { list, listItems } from '../values/list';
import { str } from '../values/value';
import { PackageDatabase } from './database';
import { bestVersion } from './require';
import { autoPath, findModules, moduleFolders, readPackageIndexes } from './search';

/**
 * Where systems install Tcl packages: Debian, Fedora, SUSE, Arch and Alpine, the BSDs, Homebrew, MacPorts and macOS.
 * It is the first value of `tcl_pkgPath`.
 */
export const SYSTEM_FOLDERS: readonly string[] = [
  ...[
    '/usr/local/share/tcltk',
    '/usr/local/lib/tcltk',
    '/usr/share/tcltk',
    '/usr/share/tcltk/tcl8.6',
    '/usr/lib/tcltk',
  ],
  ...['/usr/share/tcl8.6', '/usr/share/tcl', '/usr/lib', '/usr/local/lib'],
  ...['/opt/homebrew/opt/tcl-tk@8/lib', '/usr/local/opt/tcl-tk@8/lib', '/opt/local/lib', '/Library/Tcl'],
];

/** What the folders on `tcl_pkgPath` hold. It is kept apart, so that it never hides what a script's own paths have. */
export class SystemPackages {
  private path: string | undefined = undefined;
  private packageRoots: string[] = [];
  private moduleRoots: string[] = [];
  private indexed: PackageDatabase['scripts'] | undefined = undefined;

  constructor(private readonly interp: Interp) {}

  get roots(): { readonly packages: readonly string[]; readonly modules: readonly string[] } {
    const path = str(this.interp.peekVar('::tcl_pkgPath') ?? '');
    if (path !== this.path) {
      this.path = path;
      this.indexed = undefined;
      this.packageRoots = listItems(path).map(str).filter(existsSync);
      // Fedora keeps modules a level up, and Debian in `tcl8` itself.
      const homes = new Set(
        this.packageRoots.flatMap((root) => (root.endsWith('/tcl8.6') ? [root, dirname(root)] : root)),
      );
      this.moduleRoots = [...homes].flatMap((home) => [`${home}/tcl8`, ...moduleFolders(home)]).filter(existsSync);
    }
    return { packages: this.packageRoots, modules: this.moduleRoots };
  }

  /** Makes the system's versions of one package known to `package require`. */
  offer(name: string, requirements: readonly string[]): void {
    const packages = this.interp.service(PackageDatabase);
    findModules(this.interp, name, this.roots.modules);
    if (bestVersion(packages, name, requirements) !== undefined) return;
    this.indexed ??= this.readIndexes(packages);
    for (const [version, script] of this.indexed.get(name) ?? []) packages.setScript(name, version, script);
  }

  private readIndexes(packages: PackageDatabase): PackageDatabase['scripts'] {
    const [scripts, path] = [packages.scripts, autoPath(this.interp)];
    packages.scripts = new Map();
    try {
      this.interp.setVar('::auto_path', list(this.packageRoots));
      readPackageIndexes(this.interp);
      return packages.scripts;
    } finally {
      packages.scripts = scripts;
      this.interp.setVar('::auto_path', list(path));
    }
  }
}
