import type { Interp } from '#tcl/interp';

/** Does what `namespace export` would. `patterns` are separated by white space. */
export function exportCommands(interp: Interp, namespace: string, patterns: string): void {
  interp.globalNamespace.ensureNamespace(namespace).exportPatterns = patterns.trim().split(/\s+/);
}
