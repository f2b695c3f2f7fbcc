// Builds dist/: the command with its launcher and bytecode, the library and its types, and the worker thread.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 'ignore', 'inherit'] });

const options = {
  outdir: 'dist',
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
};

buildSync({
  ...options,
  entryPoints: {
    cli: 'src/launcher/launch.ts',
    index: 'src/index.ts',
    worker: 'src/worker.ts',
  },
});

// Every start reads this one, so it is made small. esbuild escapes all that is not ASCII, except in regular expressions.
const [{ text }] = buildSync({
  ...options,
  entryPoints: ['src/shell/cli/main.ts'],
  minify: true,
  lineLimit: 200,
  write: false,
}).outputFiles;
const ascii = text.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
writeFileSync('dist/main.js', `(function (require, module, __filename, __dirname) {${ascii}})`);
chmodSync('dist/cli.js', 0o755);

// With this variable, the launcher saves its bytecode beside the bundle, and not in the user's cache.
copyFileSync('src/launcher/warm-up.pki', 'dist/warm-up.pki');
Object.assign(process.env, { PKISH_BUILD: realpathSync('dist'), XDG_CACHE_HOME: realpathSync('dist') });
node('dist/cli.js', '--version');

// The library's types refer to nothing else, so theirs is the only file that is shipped.
node(
  'node_modules/typescript/bin/tsc',
  '--declaration',
  '--emitDeclarationOnly',
  '--noCheck',
  '--outDir',
  'dist/types',
);
