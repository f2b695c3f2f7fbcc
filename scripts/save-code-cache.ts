// Runs the built command with the given arguments, and saves the bytecode that it needed.
import { resolve } from 'node:path';
import { CachedBundle } from '../src/launcher/cached-bundle';

const bundle = new CachedBundle(resolve('dist'));
process.on('exit', () => bundle.saveCache());
bundle.run(require);
