import type { Ffi } from '#engine/ffi';
import { loadFfi } from '#engine/ffi';
import { forScripts } from '../pki/errors';

/** Koffi, or a script's error that says how to install it. */
export function requireFfi(purpose: string): Ffi {
  try {
    return loadFfi(purpose);
  } catch (error) {
    throw forScripts(error);
  }
}
