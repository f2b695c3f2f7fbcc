import type { Declaration } from '../../command';

export const stringCommands: readonly Declaration[] = [];
