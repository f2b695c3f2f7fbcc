/** Calls into C libraries, through koffi. It is an optional dependency, so nothing imports it but this. */

import { PkiError } from './errors';

export type Ffi = typeof import('koffi');

/** `purpose` completes "... needs". */
export function loadFfi(purpose: string): Ffi {
  try {
    return require('koffi');
  } catch {
    throw new PkiError(
      'LIBRARY MISSING',
      `${purpose} needs the npm package koffi, which is missing or has no build for this system: ` +
        'install pkish again with "npm install --include=optional"',
    );
  }
}
