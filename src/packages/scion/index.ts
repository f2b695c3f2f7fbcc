import type { NativePackage } from '../../tcl/command';

export const scion: NativePackage = { commands: [] };
