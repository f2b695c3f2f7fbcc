#!/usr/bin/env node
import { join } from 'node:path';
import { engines } from '../../package.json';
import { instantiate, partNamed, saveMissingBytecode } from './parts';
import { tuneV8 } from './v8-settings';

async function launch(): Promise<number> {
  if (!process.getBuiltinModule) {
    console.error(`pkish needs Node ${engines.node}, and this is ${process.version}: upgrade Node`);
    return 1;
  }
  const first = partNamed('main');
  if (first.lacksBytecode) {
    await first.saveBytecode(() => instantiate().main([join(__dirname, 'warm-up.pki')], process.argv[1]));
    await saveMissingBytecode();
  }
  const status = await instantiate().main(process.argv.slice(2), process.argv[1], tuneV8);
  // A later part whose bytecode turned out to be spoilt keeps what this run has compiled.
  await saveMissingBytecode();
  return status;
}

launch().then(process.exit);
