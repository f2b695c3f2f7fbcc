import type { CommandSpec } from '../../../tcl/command';

export const serverCommands: readonly CommandSpec[] = [];
