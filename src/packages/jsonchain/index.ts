import type { NativePackage } from '../../tcl/command';

export const jsonchain: NativePackage = { commands: [] };
