import type { Declaration } from '../../command';
import { regexp } from './regexp';
import { regsub } from './regsub';

export const regexpCommands: readonly Declaration[] = [regexp, regsub];
