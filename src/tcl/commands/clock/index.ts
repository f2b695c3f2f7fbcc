import type { Declaration } from '../../command';

export const clockCommands: readonly Declaration[] = [];
