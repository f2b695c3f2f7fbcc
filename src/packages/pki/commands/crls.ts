import type { CommandSpec } from '../../../tcl/command';

export const crlCommands: readonly CommandSpec[] = [];
