/** The folders that scripts add to `auto_path` and to the module path. */

import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { autoPath, ModulePath } from '#tcl/loader/search';
import { list, listItems, toList } from '#tcl/values/list';
import { str } from '#tcl/values/value';
import { type Call, entryFor } from './model';
import { outcomeOf } from './outcome';
import { locate } from './values';

export class SearchPath {
  private readonly folders: Set<string>;
  private readonly searched = new Set<string>();

  constructor(
    private readonly interp: Interp,
    folders: readonly string[] = autoPath(interp),
  ) {
    this.folders = new Set(folders);
  }

  observe(call: Call): void {
    entryFor(this.observers, call)?.(call);
  }

  /** The files on `auto_path` that fit, and were not given before. Reading one may add folders to go through. */
  *newFiles(patterns: readonly string[]): Generator<string> {
    for (const folder of this.folders) {
      const key = `${patterns} ${folder}`;
      if (this.searched.has(key)) continue;
      this.searched.add(key);
      const found = outcomeOf(() => this.interp.invoke(['glob', '-nocomplain', '-directory', folder, ...patterns]));
      if (!(found instanceof TclError)) yield* listItems(found).map(str);
    }
  }

  private readonly observers: Readonly<Record<string, (call: Call) => void>> = {
    lappend: (call) => this.changeAutoPath(call, call.values.slice(1)),
    set: (call) => this.changeAutoPath(call, call.values.slice(1).flatMap(foldersIn)),
    'tcl::tm::path add': (call) => this.addModuleFolders(call, call.values.slice(1)),
    'tcl::tm::add': (call) => this.addModuleFolders(call, call.values),
    'tcl::tm::roots': (call) => {
      for (const root of this.locateAll(call, foldersIn(call.values[0]))) {
        outcomeOf(() => this.interp.invoke(['::tcl::tm::roots', list([root])]));
      }
    },
  };

  private changeAutoPath(call: Call, folders: readonly (string | undefined)[]): void {
    if (!/^(?:::)?auto_path$/.test(call.args[0]?.literal ?? '')) return;
    // Only additions matter, so `[linsert $auto_path 0 $dir]` may as well start from nothing.
    call.scope.variables.set('auto_path', '');
    for (const folder of this.locateAll(call, folders)) this.folders.add(folder);
  }

  private addModuleFolders(call: Call, folders: readonly (string | undefined)[]): void {
    this.interp.service(ModulePath).folders.push(...this.locateAll(call, folders));
  }

  private locateAll({ scope: { script } }: Call, folders: readonly (string | undefined)[]): string[] {
    if (folders.includes(undefined)) script.doubts.add('extends the package path');
    return folders.flatMap((folder) => (folder === undefined ? [] : locate(folder, script)));
  }
}

function foldersIn(value: string | undefined): (string | undefined)[] {
  return (value === undefined ? undefined : toList(value)?.items().map(str)) ?? [undefined];
}
