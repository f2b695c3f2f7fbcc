import type { Declaration } from '#tcl/declaration';
import { regexp } from './regexp';
import { regsub } from './regsub';

export const regexpCommands: readonly Declaration[] = [regexp, regsub];
