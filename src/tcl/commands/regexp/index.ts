import type { Declaration } from '../../command';

export const regexpCommands: readonly Declaration[] = [];
