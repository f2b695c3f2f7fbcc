// Builds dist/: the command with its launcher and bytecode, the library and its types, and the worker thread.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'inherit'] });

buildSync({
  entryPoints: {
    cli: 'src/launcher/launch.ts',
    main: 'src/cli.ts',
    index: 'src/index.ts',
    worker: 'src/worker.ts',
    'save-code-cache': 'scripts/save-code-cache.ts',
  },
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
});
chmodSync('dist/cli.js', 0o755);

node('dist/save-code-cache.js', 'examples/quickstart.pki');
rmSync('dist/save-code-cache.js');

node(
  'node_modules/typescript/bin/tsc',
  '--declaration',
  '--emitDeclarationOnly',
  '--noCheck',
  '--outDir',
  'dist/types',
);
