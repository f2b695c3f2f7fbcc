import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/**
 * The bundled command, loaded with the bytecode that the build saved for it. Compiling it would
 * take longer than all the rest of start-up. Another release of Node ignores the saved bytecode.
 */
export class CachedBundle {
  private readonly script: Script;
  private readonly filename: string;
  private readonly cacheFile: string;

  constructor(private readonly folder: string) {
    this.filename = join(folder, 'main.js');
    this.cacheFile = join(folder, 'main.cache');
    // The build makes it ASCII, and wraps it in a function.
    const source = readFileSync(this.filename, 'latin1');
    this.script = new Script(source, { filename: this.filename, cachedData: this.readCache() });
  }

  run(require: NodeJS.Require): void {
    this.script.runInThisContext()(require, this.filename, this.folder);
  }

  /** Saves the bytecode of every function that has run so far. */
  saveCache(): void {
    writeFileSync(this.cacheFile, this.script.createCachedData());
  }

  private readCache(): Buffer | undefined {
    try {
      return readFileSync(this.cacheFile);
    } catch {
      return undefined;
    }
  }
}
