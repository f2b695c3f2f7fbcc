import type { Declaration } from '../../command';

export const ioCommands: readonly Declaration[] = [];
