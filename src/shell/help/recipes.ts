/** The recipes of docs/cookbook.md, which ships with the program. */

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { orUndefined } from '#tcl/io/posix-error';

export interface Recipe {
  readonly title: string;

  /** The way to do it with pkish: the first block of code. */
  readonly code: string;

  readonly prose: string;
}

const RECIPE = /^### (.*)\n([\s\S]*?)```\w+\n([\s\S]*?)\n```([\s\S]*?)(?=^##|$(?![\s\S]))/gm;

export function readRecipes(): Recipe[] {
  const page = orUndefined(() =>
    readFileSync(join(dirname(require.resolve('pkish/package.json')), 'docs', 'cookbook.md'), 'utf8'),
  );
  return [...(page ?? '').matchAll(RECIPE)].map(([, title, before, code, after]) => ({
    title,
    code,
    prose: (before + after).replace(/```[\s\S]*?```|With openssl:/g, ''),
  }));
}
