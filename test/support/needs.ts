import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pkish, scratchFolder } from './run';

/** The `skip` option of a test: false, or the reason. Where PKISH_NO_SKIP is set, a reason is a failure. */
export function skipBecause(reason: string | undefined): string | false {
  assert.ok(!reason || !process.env.PKISH_NO_SKIP, `PKISH_NO_SKIP is set, but ${reason}`);
  return reason || false;
}

/** What to install, if the package needs something outside pkish that is missing. */
export function missingFor(name: string): string | undefined {
  const script = `try {package require ${name}} trap {PKI LIBRARY MISSING} reason {puts $reason}; list`;
  return pkish(['-e', script]).stdout.trim() || undefined;
}

const hideKoffi = join(scratchFolder(), 'hide-koffi.cjs');
writeFileSync(
  hideKoffi,
  `const Module = require('node:module');
  const load = Module._load;
  Module._load = (name, ...rest) => load(name === 'koffi' ? 'koffi-is-not-installed' : name, ...rest);`,
);

/** An environment in which the optional dependency seems not to be installed. */
export const withoutKoffi = { NODE_OPTIONS: `--require "${hideKoffi}"` };
