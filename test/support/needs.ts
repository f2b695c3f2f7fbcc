import assert from 'node:assert/strict';
import { pkish } from './run';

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
