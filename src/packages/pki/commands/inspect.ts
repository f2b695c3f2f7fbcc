import type { CommandSpec } from '../../../tcl/command';

export const inspectCommands: readonly CommandSpec[] = [];
