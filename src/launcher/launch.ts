#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { engines } from '../../package.json';
import { CodeCache } from './code-cache';

type Program = typeof import('#shell/cli/main');

const filename = join(__dirname, 'main.js');

/** The build makes the bundle ASCII, and wraps it in a function. Each call of that gives a program of its own. */
function instantiate(script: Script): Program {
  const module = { exports: {} };
  script.runInThisContext()(require, module, filename, __dirname);
  return module.exports as Program;
}

async function launch(): Promise<number> {
  if (!process.getBuiltinModule) {
    console.error(`pkish needs Node ${engines.node}, and this is ${process.version}: upgrade Node`);
    return 1;
  }
  const bundle = readFileSync(filename);
  const cache = new CodeCache(filename, bundle);
  const cachedData = cache.read();
  const script = new Script(bundle.toString('latin1'), { filename, cachedData });
  if (cachedData === undefined || script.cachedDataRejected) {
    // V8 has bytecode only for the functions that have run, so a typical script goes first.
    const warmUp = async (): Promise<Buffer> => {
      await instantiate(script).main([join(__dirname, 'warm-up.pki')], process.argv[1]);
      return script.createCachedData();
    };
    await cache.write(warmUp, process.env.PKISH_BUILD === __dirname);
  }
  return instantiate(script).main(process.argv.slice(2), process.argv[1]);
}

launch().then(process.exit);
