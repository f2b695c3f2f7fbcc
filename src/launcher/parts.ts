/** The parts that the build cuts the command into. Each is read when it is first needed, with its own bytecode. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { CodeCache } from './code-cache';
import { withUsualFlags } from './v8-settings';

type Program = typeof import('#shell/cli/main');

/** For each module that other parts import, by its number, a function that gives its exports. */
type Offer = Record<string, () => unknown>;

export class Part {
  private readonly filename: string;
  private readonly cache: CodeCache;
  private readonly script: Script;
  lacksBytecode: boolean;

  constructor(name: string) {
    const filename = join(__dirname, `${name}.js`);
    const bundle = readFileSync(filename);
    this.filename = filename;
    this.cache = new CodeCache(filename, bundle);
    const cachedData = this.cache.read();
    this.script = withUsualFlags(() => new Script(bundle.toString('latin1'), { filename, cachedData }));
    this.lacksBytecode = cachedData === undefined || this.script.cachedDataRejected === true;
  }

  /** The build makes a part ASCII, and wraps it in a function. Each call of that gives modules of their own. */
  run(load: (name: string) => unknown): Offer {
    const offer: Offer = {};
    this.script.runInThisContext()(load, offer, this.filename, __dirname);
    return offer;
  }

  /** V8 has bytecode only for the functions that have run, which `warmUp` can add to. */
  async saveBytecode(warmUp?: () => Promise<unknown>): Promise<void> {
    this.lacksBytecode = false;
    const make = async (): Promise<Buffer> => {
      await warmUp?.();
      return withUsualFlags(() => this.script.createCachedData());
    };
    await this.cache.write(make, process.env.PKISH_BUILD === __dirname);
  }
}

const parts = new Map<string, Part>();

export function partNamed(name: string): Part {
  const part = parts.get(name) ?? new Part(name);
  parts.set(name, part);
  return part;
}

export async function saveMissingBytecode(): Promise<void> {
  for (const part of parts.values()) if (part.lacksBytecode) await part.saveBytecode();
}

/** A program that shares no state with any other. A module of another part has a name such as `#pki/12`. */
export function instantiate(): Program {
  const offers: Record<string, Offer> = {};
  const modules = new Map<string, unknown>();
  const find = (name: string): unknown => {
    if (!name.startsWith('#')) return process.getBuiltinModule(name) ?? require(name);
    const [part, number] = name.slice(1).split('/');
    offers[part] ??= partNamed(part).run(load);
    return offers[part][number]();
  };
  const load = (name: string): unknown => modules.get(name) ?? modules.set(name, find(name)).get(name);
  load.resolve = require.resolve;
  return load('#main/0') as Program;
}
