import type { NativePackage } from '../../tcl/command';

export const tls: NativePackage = { commands: [] };
